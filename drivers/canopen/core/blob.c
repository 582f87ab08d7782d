// SPDX-License-Identifier: GPL-2.0-only
#include <linux/minmax.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "core/blob.h"

/* Memory is taken as bytes are appended, not for the whole @capacity. */
struct canopen_blob *canopen_blob_alloc(u32 capacity, gfp_t gfp)
{
	struct canopen_blob *blob = kzalloc(sizeof(*blob), gfp | __GFP_NOWARN);

	if (!blob)
		return NULL;
	kref_init(&blob->ref);
	blob->capacity = capacity;
	xa_init_flags(&blob->chunks, XA_FLAGS_LOCK_BH);
	return blob;
}

struct canopen_blob *canopen_blob_from(const void *data, u32 size, gfp_t gfp)
{
	struct canopen_blob *blob = canopen_blob_alloc(size, gfp);

	if (blob && canopen_blob_append(blob, data, size, gfp)) {
		canopen_blob_put(blob);
		return NULL;
	}
	return blob;
}

struct canopen_blob *canopen_blob_get(struct canopen_blob *blob)
{
	if (blob)
		kref_get(&blob->ref);
	return blob;
}

static void canopen_blob_release(struct kref *ref)
{
	struct canopen_blob *blob = container_of(ref, struct canopen_blob, ref);
	unsigned long i;
	void *chunk;

	xa_for_each(&blob->chunks, i, chunk)
		kfree(chunk);
	xa_destroy(&blob->chunks);
	kfree(blob);
}

void canopen_blob_put(struct canopen_blob *blob)
{
	if (blob)
		kref_put(&blob->ref, canopen_blob_release);
}

static u8 *canopen_blob_last_chunk(struct canopen_blob *blob, gfp_t gfp)
{
	unsigned long i = blob->size / CANOPEN_BLOB_CHUNK;
	u8 *chunk;

	if (blob->size % CANOPEN_BLOB_CHUNK)
		return xa_load(&blob->chunks, i);

	chunk = kmalloc(min(CANOPEN_BLOB_CHUNK, blob->capacity - blob->size), gfp);
	if (chunk && xa_is_err(xa_store_bh(&blob->chunks, i, chunk, gfp))) {
		kfree(chunk);
		return NULL;
	}
	return chunk;
}

int canopen_blob_append(struct canopen_blob *blob, const void *data, u32 size, gfp_t gfp)
{
	if (size > blob->capacity - blob->size)
		return -EMSGSIZE;

	while (size) {
		u32 offset = blob->size % CANOPEN_BLOB_CHUNK;
		u32 part = min(size, CANOPEN_BLOB_CHUNK - offset);
		u8 *chunk = canopen_blob_last_chunk(blob, gfp | __GFP_NOWARN);

		if (!chunk)
			return -ENOMEM;
		memcpy(chunk + offset, data, part);
		blob->size += part;
		data += part;
		size -= part;
	}
	return 0;
}

/* Returns the bytes at @offset, and in @size how many are contiguous: 0 at the end. */
const u8 *canopen_blob_at(struct canopen_blob *blob, u32 offset, u32 *size)
{
	u32 skip = offset % CANOPEN_BLOB_CHUNK;

	if (offset >= canopen_blob_size(blob)) {
		*size = 0;
		return (const u8 *)"";
	}
	*size = min(blob->size - offset, CANOPEN_BLOB_CHUNK - skip);
	return (u8 *)xa_load(&blob->chunks, offset / CANOPEN_BLOB_CHUNK) + skip;
}

/* Returns how many bytes there were. */
u32 canopen_blob_read(struct canopen_blob *blob, u32 offset, void *data, u32 size)
{
	u32 done = 0, part;

	while (done < size) {
		const u8 *bytes = canopen_blob_at(blob, offset + done, &part);

		if (!part)
			break;
		part = min(part, size - done);
		memcpy(data + done, bytes, part);
		done += part;
	}
	return done;
}

/* Values of several chunks count as different: comparing them would hold the lock too long. */
bool canopen_blob_same(struct canopen_blob *a, struct canopen_blob *b)
{
	u32 size = canopen_blob_size(a), part;

	if (a == b)
		return true;
	if (size != canopen_blob_size(b) || size > CANOPEN_BLOB_CHUNK)
		return false;
	return !memcmp(canopen_blob_at(a, 0, &part), canopen_blob_at(b, 0, &part), size);
}

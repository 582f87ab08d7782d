/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The bytes of a string or domain. A blob is filled once, then shared and never
 * changed: a reader holds one moment's value without the lock, and a failed
 * download leaves the old value whole. NULL is the empty value.
 */
#ifndef CANOPEN_CORE_BLOB_H
#define CANOPEN_CORE_BLOB_H

#include <linux/kref.h>
#include <linux/xarray.h>

/* No allocation is larger, so that the softirq can take in a domain of any size. */
#define CANOPEN_BLOB_CHUNK	4096U

struct canopen_blob {
	struct kref ref;
	u32 size;
	u32 capacity;
	struct xarray chunks;
};

struct canopen_blob *canopen_blob_alloc(u32 capacity, gfp_t gfp);
struct canopen_blob *canopen_blob_from(const void *data, u32 size, gfp_t gfp);
struct canopen_blob *canopen_blob_get(struct canopen_blob *blob);
void canopen_blob_put(struct canopen_blob *blob);

int canopen_blob_append(struct canopen_blob *blob, const void *data, u32 size, gfp_t gfp);
const u8 *canopen_blob_at(struct canopen_blob *blob, u32 offset, u32 *size);
u32 canopen_blob_read(struct canopen_blob *blob, u32 offset, void *data, u32 size);
bool canopen_blob_same(struct canopen_blob *a, struct canopen_blob *b);

static inline u32 canopen_blob_size(const struct canopen_blob *blob)
{
	return blob ? blob->size : 0;
}

#endif

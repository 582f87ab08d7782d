// SPDX-License-Identifier: GPL-2.0-only
#include <linux/prandom.h>

#include "rig.h"
#include "services/sdo_client.h"

struct test_job {
	struct canopen_sdo_job job;
	bool done;
};

static void note_done(struct canopen_sdo_job *job)
{
	container_of(job, struct test_job, job)->done = true;
}

static void submit(struct rig *rig, struct test_job *job, u8 peer, bool block, const void *data,
		   u32 size)
{
	*job = (struct test_job){ .job = {
		.peer = peer, .index = 0x2000, .download = data, .block = block, .timeout_ms = 1000,
		.size = size, .done = note_done,
		.blob = data ? canopen_blob_from(data, size, GFP_KERNEL) : NULL,
	} };
	KUNIT_ASSERT_EQ(rig->test, RIG_CALL(rig, canopen_sdo_submit(node, &job->job)), 0);
}

static void expect_end(struct kunit *test, struct test_job *job, int err, u32 abort,
		       const char *value)
{
	char bytes[32] = {};

	KUNIT_EXPECT_TRUE(test, job->done);
	KUNIT_EXPECT_EQ(test, job->job.err, err);
	KUNIT_EXPECT_EQ(test, job->job.abort, abort);
	canopen_blob_read(job->job.blob, 0, bytes, sizeof(bytes) - 1);
	KUNIT_EXPECT_STREQ(test, bytes, value);
	canopen_blob_put(job->job.blob);
}

static void expedited_and_segmented(struct kunit *test)
{
	struct test_job job;

	rig_boot(test->priv);
	submit(test->priv, &job, 9, false, "ab", 2);
	EXPECT_REPLY("589#6000200000000000", "609#2B00200061620000");
	expect_end(test, &job, 0, 0, "ab");

	submit(test->priv, &job, 9, false, "123456789", 9);
	EXPECT_REPLY("589#6000200000000000 589#2000000000000000 589#3000000000000000",
		     "609#2100200009000000 609#0031323334353637 609#1B38390000000000");
	expect_end(test, &job, 0, 0, "123456789");

	submit(test->priv, &job, 9, false, NULL, 20);
	EXPECT_REPLY("589#4000200000000000 589#0031323334353637 589#1B38390000000000",
		     "609#4000200000000000 609#6000000000000000 609#7000000000000000");
	expect_end(test, &job, 0, 0, "123456789");

	submit(test->priv, &job, 9, false, NULL, 1);
	EXPECT_REPLY("589#4200200041424344", "609#4000200000000000");
	expect_end(test, &job, 0, 0, "A");
}

static void blocks(struct kunit *test)
{
	struct test_job job;

	rig_boot(test->priv);
	submit(test->priv, &job, 9, true, "123456789", 9);
	EXPECT_SENT("609#C600200009000000");
	EXPECT_REPLY("589#A400200002000000", "609#0131323334353637 609#8238390000000000");
	EXPECT_REPLY("589#A2017F0000000000", "609#8138390000000000");
	EXPECT_REPLY("589#A2017F0000000000 589#A100000000000000", "609#D5C3310000000000");
	expect_end(test, &job, 0, 0, "123456789");

	submit(test->priv, &job, 9, true, NULL, 9);
	EXPECT_REPLY("589#C600200009000000", "609#A40020007F000000 609#A300000000000000");
	EXPECT_REPLY("589#8238390000000000", "609#A2007F0000000000");
	EXPECT_REPLY("589#0131323334353637 589#8238390000000000", "609#A2027F0000000000");
	EXPECT_REPLY("589#D5C3310000000000", "609#A100000000000000");
	expect_end(test, &job, 0, 0, "123456789");

	submit(test->priv, &job, 9, true, "ab", 2);
	EXPECT_REPLY("589#8000200001000405 589#6000200000000000",
		     "609#C600200002000000 609#2B00200061620000");
	expect_end(test, &job, 0, 0, "ab");
}

static void failures(struct kunit *test)
{
	static const struct {
		const char *replies, *abort;
		int err;
		u32 code;
	} cases[] = {
		{ "589#8000200000000206", "", -EREMOTEIO, 0x06020000 },
		{ "589#8000200000000000", "", -EREMOTEIO, 0x08000000 },
		{ "589#4100200009000000", "609#8000200012000706", -EMSGSIZE, 0x06070012 },
		/* Late replies to an earlier transfer */
		{ "589#4F01200001000000 589#8001200000000206 589#0000000000000000 589#4F00200001",
		  "609#8000200000000405", -ETIMEDOUT, 0x05040000 },
		{ "589#4100200008000000 589#1000000000000000",
		  "609#6000000000000000 609#8000200000000305", -EPROTO, 0x05030000 },
		{ "589#4100200008000000 589#0100000000000000",
		  "609#6000000000000000 609#8000200013000706", -EPROTO, 0x06070013 },
		{ "589#4100200002000000 589#0100000000000000",
		  "609#6000000000000000 609#8000200012000706", -EPROTO, 0x06070012 },
	};
	struct test_job job;

	rig_boot(test->priv);
	for (unsigned int i = 0; i < ARRAY_SIZE(cases); i++) {
		submit(test->priv, &job, 9, false, NULL, 8);
		EXPECT_SENT("609#4000200000000000");
		rig_receive(test->priv, cases[i].replies);
		EXPECT_AFTER_MS(1000, cases[i].abort);
		expect_end(test, &job, cases[i].err, cases[i].code, "");
	}
}

static void callers_queue_by_peer(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct test_job jobs[5];

	rig_boot(rig);
	for (unsigned int i = 0; i < 5; i++)
		submit(rig, &jobs[i], i == 4 ? 10 : 9, false, NULL, 8);
	EXPECT_SENT("609#4000200000000000 60A#4000200000000000");
	RIG_CALL(rig, (canopen_sdo_cancel(node, &jobs[1].job), 0));
	RIG_CALL(rig, (canopen_sdo_cancel(node, &jobs[0].job), 0));
	EXPECT_SENT("609#8000200000000008 609#4000200000000000");
	EXPECT_REPLY("589#4F00200041000000", "609#4000200000000000");
	expect_end(test, &jobs[2], 0, 0, "A");

	rig_link(rig, CANOPEN_LINK_DOWN);
	expect_end(test, &jobs[3], -ENETDOWN, 0, "");
	expect_end(test, &jobs[4], -ENETDOWN, 0, "");
	KUNIT_EXPECT_FALSE(test, jobs[0].done || jobs[1].done);
}

static void cia447_uses_the_mesh(struct kunit *test)
{
	struct test_job job;

	KUNIT_ASSERT_EQ(test, rig_build(test->priv, "profile=cia447 node_id=6"), 0);
	rig_link(test->priv, CANOPEN_LINK_UP);
	submit(test->priv, &job, 13, false, NULL, 8);
	EXPECT_REPLY("2DC#4F00200041000000", "706#00 35C#4000200000000000");
	expect_end(test, &job, 0, 0, "A");
}

/*
 * The node is its own peer: what it asks of node 9 comes back to its server, and so on.
 * Of a thousand frames, @loss are lost, as many come twice, and a tenth as many come late.
 */
static void relay(struct rig *rig, struct test_job *job, struct rnd_state *random,
		  unsigned int loss, unsigned int pause_ms)
{
	struct can_frame frame;

	while (!job->done || rig->sent[0]) {
		if (!rig_take(rig, &frame)) {
			rig_pass_ms(rig, 1000);
			continue;
		}
		frame.can_id = frame.can_id == 0x609 ? 0x605 : 0x589;
		rig_pass_ms(rig, pause_ms);
		if (prandom_u32_state(random) % 10000 < loss)
			rig_pass_ms(rig, 500 + prandom_u32_state(random) % 1000);
		if (prandom_u32_state(random) % 1000 >= loss)
			rig_receive_frame(rig, &frame);
		if (prandom_u32_state(random) % 1000 < loss)
			rig_receive_frame(rig, &frame);
	}
	/* The server may still wait for what was lost. */
	if (loss)
		rig_wait_ms(rig, 2000);
}

static struct rig *boot_with_domain(struct kunit *test)
{
	static const struct canopen_row row = CANOPEN_VAR(0x2000, DOMAIN, RW, "Domain");

	rig_add(test->priv, &row, 1);
	rig_boot(test->priv);
	return test->priv;
}

static bool holds(struct canopen_blob *blob, const u8 *data, u32 size)
{
	u32 at, part = 1;

	for (at = 0; canopen_blob_size(blob) == size && at < size; at += part) {
		const u8 *bytes = canopen_blob_at(blob, at, &part);

		if (memcmp(bytes, data + at, part))
			return false;
	}
	return canopen_blob_size(blob) == size;
}

/* Kinds 0 to 2 download, 3 to 5 upload: expedited, segmented, block. Returns if it ended well. */
static bool transfer(struct rig *rig, struct rnd_state *random, unsigned int kind, u8 *data,
		     u32 size, unsigned int loss, unsigned int pause_ms)
{
	struct canopen_entry *entry = rig_entry(rig, 0x2000, 0);
	struct canopen_blob *old = canopen_blob_get(entry->value.blob);
	bool download = kind < 3;
	struct test_job job;

	if (kind % 3 == 0)
		size = size % 4 + 1;
	prandom_bytes_state(random, data, size);
	if (!download)
		KUNIT_ASSERT_EQ(rig->test, rig_set_bytes(rig, 0x2000, 0, data, size), 0);
	submit(rig, &job, 9, kind % 3 == 2, download ? data : NULL, size);
	relay(rig, &job, random, loss, pause_ms);

	if (download)
		KUNIT_EXPECT_TRUE(rig->test, holds(entry->value.blob, data, size) ||
				  (job.job.err && entry->value.blob == old));
	else
		KUNIT_EXPECT_TRUE(rig->test, job.job.err ? !job.job.blob :
							   holds(job.job.blob, data, size));
	canopen_blob_put(job.job.blob);
	canopen_blob_put(old);
	return !job.job.err;
}

static void every_pair_of_kinds_back_to_back(struct kunit *test)
{
	struct rig *rig = boot_with_domain(test);
	u8 *data = kunit_kmalloc(test, 1000, GFP_KERNEL);
	struct rnd_state random;

	KUNIT_ASSERT_NOT_NULL(test, data);
	prandom_seed_state(&random, 301);
	for (unsigned int pair = 0; pair < 36; pair++) {
		KUNIT_EXPECT_TRUE(test, transfer(rig, &random, pair / 6, data, 871 + pair, 0, 0));
		KUNIT_EXPECT_TRUE(test, transfer(rig, &random, pair % 6, data, pair, 0, 0));
	}
	EXPECT_STAT(SDO_ABORTS_SENT, 0);
}

static void on_a_bad_bus_a_value_arrives_whole_or_not_at_all(struct kunit *test)
{
	struct rig *rig = boot_with_domain(test);
	u8 *data = kunit_kmalloc(test, 1500, GFP_KERNEL);
	unsigned int whole_blocks = 0;
	struct rnd_state random;

	KUNIT_ASSERT_NOT_NULL(test, data);
	prandom_seed_state(&random, 305);
	for (unsigned int i = 0; i < 120; i++)
		whole_blocks += transfer(rig, &random, i % 6, data,
					 prandom_u32_state(&random) % 1500, 20, 0) && i % 3 == 2;
	/* Of 40, and nearly each has lost a segment. */
	KUNIT_EXPECT_GT(test, whole_blocks, 10);
	/* Short values on a far worse bus, so that every step of every kind is hit */
	for (unsigned int i = 0; i < 600; i++)
		transfer(rig, &random, i % 6, data, prandom_u32_state(&random) % 30, 150, 0);
}

static void a_slow_100_kb_transfer_completes(struct kunit *test)
{
	struct rig *rig = boot_with_domain(test);
	u8 *data = kunit_kmalloc(test, 100000, GFP_KERNEL);
	struct rnd_state random;

	KUNIT_ASSERT_NOT_NULL(test, data);
	prandom_seed_state(&random, 1);
	KUNIT_EXPECT_TRUE(test, transfer(rig, &random, 1, data, 100000, 0, 450));
	KUNIT_EXPECT_TRUE(test, transfer(rig, &random, 5, data, 10000, 0, 7));
	KUNIT_EXPECT_TRUE(test, transfer(rig, &random, 2, data, 10000, 0, 7));
}

static struct kunit_case sdo_client_cases[] = {
	KUNIT_CASE(expedited_and_segmented),
	KUNIT_CASE(blocks),
	KUNIT_CASE(failures),
	KUNIT_CASE(callers_queue_by_peer),
	KUNIT_CASE(cia447_uses_the_mesh),
	KUNIT_CASE(every_pair_of_kinds_back_to_back),
	KUNIT_CASE(on_a_bad_bus_a_value_arrives_whole_or_not_at_all),
	KUNIT_CASE(a_slow_100_kb_transfer_completes),
	{}
};

RIG_SUITE(sdo_client, sdo_client_cases);

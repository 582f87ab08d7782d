// SPDX-License-Identifier: GPL-2.0-only
/* SYNC and TIME */

#include "rig.h"
#include "services/time.h"

static void the_producer_counts_and_drives_its_own_pdos(struct kunit *test)
{
	rig_add_pdo(test->priv,
		    &(struct canopen_pdo_defaults){ 0x1800, .mapping = { 0x10010008 } });
	rig_boot(test->priv);
	EXPECT_SET(0x1800, 2, 2, 0);
	EXPECT_SET(0x1019, 0, 3, 0);
	EXPECT_SET(0x1006, 0, 10000, 0);
	EXPECT_AFTER_MS(100, "");
	EXPECT_SET(0x1005, 0, 0x40000080, 0);
	EXPECT_AFTER_MS(10, "080#01");
	rig_receive(test->priv, "000#0105");
	EXPECT_AFTER_MS(30, "080#02 080#03 181#00 080#01");
	rig_receive(test->priv, "000#0205");
	EXPECT_AFTER_MS(100, "");
	rig_receive(test->priv, "000#8005");
	EXPECT_AFTER_MS(10, "080#01");
	EXPECT_SET(0x1006, 0, 0, 0);
	EXPECT_AFTER_MS(100, "");
}

static void sync_parameters(struct kunit *test)
{
	rig_boot(test->priv);
	EXPECT_SET(0x1019, 0, 1, 0x06090030);
	EXPECT_SET(0x1019, 0, 241, 0x06090030);
	EXPECT_SET(0x1006, 0, 99, 0);
	EXPECT_SET(0x1005, 0, 0x40000080, 0x06040043);
	EXPECT_SET(0x1006, 0, 100, 0);
	EXPECT_SET(0x1019, 0, 2, 0x08000022);
	EXPECT_SET(0x1005, 0, 0x7f, 0x06090030);
	EXPECT_SET(0x1005, 0, 0x40000090, 0);
	EXPECT_SET(0x1005, 0, 0x40000091, 0x06090030);
	EXPECT_SET(0x1006, 0, 99, 0x06090032);
}

static void a_sync_of_the_wrong_length_is_not_acted_on(struct kunit *test)
{
	rig_add_pdo(test->priv,
		    &(struct canopen_pdo_defaults){ 0x1800, .mapping = { 0x10010008 } });
	rig_start(test->priv);
	EXPECT_SET(0x1800, 2, 1, 0);
	EXPECT_REPLY("080#01 080#01", "085#4082110100000000");
	EXPECT_REPLY("080#", "085#0000000000000000 181#11");
}

/* 2000-01-01 is day 5844 (16D4h), and noon is 43,200,000 ms (02932E00h). */
#define NOON_2000	946728000LL

static void time_is_produced(struct kunit *test)
{
	struct rig *rig = test->priv;

	rig->node.time_ms = 1000;
	rig_boot(rig);
	KUNIT_EXPECT_EQ(test, RIG_CALL(rig, canopen_time_send(node)), -EPERM);
	EXPECT_SET(0x1012, 0, 0x40000100, 0);
	EXPECT_SENT("");
	EXPECT_STAT(TX_DROPPED, 1);

	rig->epoch = NOON_2000 * NSEC_PER_SEC - rig->now;
	KUNIT_EXPECT_EQ(test, RIG_CALL(rig, canopen_time_send(node)), 0);
	EXPECT_AFTER_MS(1000, "100#002E9302D416 100#E8319302D416");
	EXPECT_SET(0x1012, 0, 0x40000200, 0x06090030);
}

static void time_is_consumed(struct kunit *test)
{
	struct rig *rig = test->priv;
	u64 ms;

	rig_boot(rig);
	rig_receive(rig, "100#002E9302D41600 100#005C2605D416");
	KUNIT_EXPECT_EQ(test, canopen_time_last(&rig->node, &ms), -ENODATA);
	rig_receive(rig, "100#012E93F2D416");
	KUNIT_EXPECT_EQ(test, canopen_time_last(&rig->node, &ms), 0);
	KUNIT_EXPECT_EQ(test, ms, NOON_2000 * 1000 + 1);
	KUNIT_EXPECT_EQ(test, rig_last(rig, CANOPEN_EVENT_TIME).value, 0x16d402932e01);
}

static struct kunit_case sync_cases[] = {
	KUNIT_CASE(the_producer_counts_and_drives_its_own_pdos),
	KUNIT_CASE(sync_parameters),
	KUNIT_CASE(a_sync_of_the_wrong_length_is_not_acted_on),
	KUNIT_CASE(time_is_produced),
	KUNIT_CASE(time_is_consumed),
	{}
};

RIG_SUITE(sync, sync_cases);

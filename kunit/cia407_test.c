// SPDX-License-Identifier: GPL-2.0-only
#include "rig.h"
#include "services/emcy.h"

static u32 set_text(struct kunit *test, u16 index, u8 sub, const char *text)
{
	return rig_set_bytes(test->priv, index, sub, text, strlen(text));
}

#define SET_TEXT(index, sub, text, abort) \
	KUNIT_EXPECT_EQ(test, set_text(test, index, sub, text), abort)

/* Up to its first NUL */
static const char *bytes_of(struct kunit *test, u16 index, u8 sub)
{
	char *text = kunit_kzalloc(test, 512, GFP_KERNEL);

	canopen_blob_read(rig_entry(test->priv, index, sub)->value.blob, 0, text, 511);
	return text;
}

#define EXPECT_BYTES(index, sub, text)	KUNIT_EXPECT_STREQ(test, bytes_of(test, index, sub), text)

static void types_with_their_classes(struct kunit *test)
{
	rig_run(test->priv, "cia407", "provides=passenger_information:class=2:subclass=3:length=2");
	EXPECT_VALUE(0x1000, 0, 0x03230197);
	EXPECT_VALUE(0x67ff, 0, 0x03230197);
	rig_run(test->priv, "cia407", "provides=power_supply,vehicle_driver_indicator:class=2");
	EXPECT_VALUE(0x1000, 0, 0x00000197);
	EXPECT_VALUE(0x6000, 1, 0x1800);
	EXPECT_VALUE(0x6000, 2, 0x0b20);
	EXPECT_VALUE(0x67ff, 0, 0x18000197);
	EXPECT_REFUSED("node_id=5 profile=cia407 provides=main_computer,identification",
		       "provides: main_computer and identification must be different nodes");
}

static void on_change_and_the_time_each_minute(struct kunit *test)
{
	rig_run(test->priv, "cia407", "provides=main_computer:length=2");
	EXPECT_REPLY("000#8005 000#0105",
		     "181#FFFFFFFFFFFF 381#000000000101 401#0000000000000000 481#0000000000000000 501#0000000000000000");
	EXPECT_SET(0x6111, 0, 3, 0);
	EXPECT_SET(0x6111, 0, 3, 0);
	EXPECT_AFTER_MS(59999, "381#000003000101");
	EXPECT_AFTER_MS(1, "181#FFFFFFFFFFFF");
}

static void the_summary_follows_the_event_words(struct kunit *test)
{
	rig_run(test->priv, "cia407", "provides=main_computer:length=2");
	EXPECT_REPLY("605#2301602102000003", "401#0000000000000080 585#6001602100000000");
	EXPECT_REPLY("605#2301600201000004", "401#0000000001000080 585#6001600200000000");
	EXPECT_REPLY("605#2301600100000000", "585#6001600100000000");
	EXPECT_REPLY("605#2301602100000000", "401#0000000001000000 585#6001602100000000");

	rig_run(test->priv, "cia407", "provides=passenger_information:class=2:length=2");
	rig_receive(test->priv, "401#0700000001000000");
	EXPECT_VALUE(0x6109, 0, 7);
	EXPECT_VALUE(0x6001, 1, 0);
}

static void dates_speeds_and_positions(struct kunit *test)
{
	rig_run(test->priv, "cia407",
		"provides=vehicle_gateway,geographical_positioning,time_fixing");
	SET_VIEW(0x610e, 1, "scaled", "2026");
	SET_VIEW(0x610e, 2, "scaled", "20");
	SET_VIEW(0x610e, 6, "scaled", "59.75");
	EXPECT_VALUE(0x610e, 1, 41);
	EXPECT_VALUE(0x610e, 2, 80);
	EXPECT_VALUE(0x610e, 6, 239);
	EXPECT_VIEW(0x610e, 3, "scaled", "unavailable month");
	SET_VIEW(0x6680, 1, "scaled", "-5");
	EXPECT_VALUE(0x6680, 1, 0xfb);

	EXPECT_SET(0x6481, 0, 64255, 0);
	EXPECT_VIEW(0x6481, 0, "scaled", "250.996 km/h");
	SET_VIEW(0x6481, 0, "scaled", "50");
	EXPECT_VALUE(0x6481, 0, 12800);
	SET_VIEW(0x6489, 0, "scaled", "-273");
	EXPECT_VALUE(0x6489, 0, 0);
	EXPECT_SET(0x6489, 0, 64255, 0);
	EXPECT_VIEW(0x6489, 0, "scaled", "1734.96875 degC");
	SET_VIEW(0x6660, 2, "scaled", "-0.1275");
	EXPECT_VALUE(0x6660, 2, 2098725000);
	EXPECT_SET(0x6482, 0, 4211081215U, 0);
	EXPECT_VIEW(0x6482, 0, "scaled", "21055406.075 km");
}

static void only_sub_index_1_updates_the_display(struct kunit *test)
{
	rig_run(test->priv, "cia407", "provides=passenger_information:length=5");
	SET_TEXT(0x610d, 2, "Airport\033[2J", 0);
	EXPECT_SET(0x6192, 0, 42, 0);
	EXPECT_SET(0x610b, 1, 'U', 0);
	EXPECT_SET(0x610b, 2, '8', 0);
	EXPECT_SET(0x6203, 2, 0x000b6100, 0);
	EXPECT_SET(0x6203, 3, 0x0a0d6102, 0);
	EXPECT_SET(0x6203, 4, 0x00926100, 0);
	EXPECT_SET(0x6203, 1, 4, CANOPEN_ABORT_NOT_MAPPABLE);
	EXPECT_SET(0x6203, 5, 0x00026201, 0);
	EXPECT_SET(0x6203, 1, 5, CANOPEN_ABORT_TOO_HIGH);
	EXPECT_BYTES(0x5fff, 0, "");

	EXPECT_SET(0x6203, 1, 4, 0);
	SET_TEXT(0x610d, 2, "Depot", 0);
	EXPECT_BYTES(0x5fff, 0, "U8\nAirport [2J\n42\n[6202.01]\n");
	EXPECT_SET(0x6203, 1, 2, 0);
	EXPECT_BYTES(0x5fff, 0, "U8\nDepot\n");

	EXPECT_SET(0x6205, 1, 15, 0);
	EXPECT_SET(0x6205, 1, 12, CANOPEN_ABORT_INVALID);
}

static void short_errors_have_the_newest_first(struct kunit *test)
{
	rig_run(test->priv, "cia407", "provides=diagnostics:length=3");
	EXPECT_REPLY("605#4040670100000000", "585#8040670124000008");
	for (int i = 1; i <= 4; i++)
		EXPECT_SET(0x6740, 1, i, 0);
	EXPECT_REPLY("605#4040670000000000 605#4040670100000000 605#4040670300000000",
		     "585#4F40670003000000 585#4340670104000000 585#4340670302000000");
	EXPECT_REPLY("605#2F40670001000000", "585#8040670030000906");
	EXPECT_REPLY("605#2F40670000000000", "585#6040670000000000");
	EXPECT_VALUE(0x6740, 0, 0);
	EXPECT_VALUE(0x6740, 1, 0);
	EXPECT_VALUE(0x6740, 3, 0);
}

static void messages_append_and_go_once_read(struct kunit *test)
{
	rig_run(test->priv, "cia407", "provides=diagnostics:length=3");
	SET_TEXT(0x6743, 1, "one", 0);
	SET_TEXT(0x6743, 1, "tw\xf6", CANOPEN_ABORT_INVALID);
	SET_TEXT(0x6743, 1, "two", 0);
	SET_TEXT(0x6743, 1, "three", 0);
	SET_TEXT(0x6743, 1, "four", CANOPEN_ABORT_NO_MEMORY);
	EXPECT_REPLY("605#4043670200000000", "585#4143670240000000");
	EXPECT_REPLY("605#2F43670002000000", "585#8043670030000906");
	EXPECT_REPLY("605#2F43670000000000", "585#6043670000000000");
	EXPECT_VALUE(0x6743, 0, 2);
	EXPECT_BYTES(0x6743, 1, "one");
	EXPECT_BYTES(0x6743, 2, "three");
	EXPECT_BYTES(0x6743, 3, "");
	EXPECT_REPLY("605#2F43670001000000", "585#6043670000000000");
	EXPECT_VALUE(0x6743, 0, 0);

	SET_TEXT(0x6741, 0, "a line\n\r", 0);
	EXPECT_REPLY("605#2F41670001000000", "585#8041670030000906");
	EXPECT_REPLY("605#2F41670000000000", "585#6041670000000000");
	KUNIT_EXPECT_EQ(test, ((struct rig *)test->priv)->node.held,
			canopen_blob_size(rig_entry(test->priv, 0x1008, 0)->value.blob));
}

static void a_node_holds_only_so_much(struct kunit *test)
{
	struct rig *rig = test->priv;

	rig_run(rig, "cia407", "provides=passenger_information:length=2");
	SET_TEXT(0x6201, 1, "12345", 0);
	rig->node.held = 128 * 1024 * 1024 - 3;
	SET_TEXT(0x6201, 2, "1234", CANOPEN_ABORT_NO_MEMORY);
	SET_TEXT(0x6201, 1, "1234", 0);
	SET_TEXT(0x6201, 2, "1234", 0);
}

static void an_internal_error_follows_1029h(struct kunit *test)
{
	rig_run(test->priv, "cia407", "provides=ticket_printer:length=2");
	RIG_CALL((struct rig *)test->priv, canopen_emcy_host_raise(node, 0xff01, 0x80, 0));
	EXPECT_STATE(OPERATIONAL);
	RIG_CALL((struct rig *)test->priv, canopen_emcy_host_raise(node, 0x5000, 0, 0));
	EXPECT_STATE(PRE_OPERATIONAL);
	EXPECT_SET(0x1029, 2, 2, 0);
	RIG_CALL((struct rig *)test->priv, canopen_emcy_host_raise(node, 0x6100, 0, 0));
	EXPECT_STATE(STOPPED);
}

static void a_consumer_goes_by_the_device_code(struct kunit *test)
{
	rig_run(test->priv, "cia407", "consumes=passenger_information:class=2:length=2");
	EXPECT_REPLY("703#05", "603#4000100000000000");
	EXPECT_REPLY("583#4300100097011203", "");
	EXPECT_REPLY("704#05", "604#4000100000000000");
	EXPECT_REPLY("584#4300100097010000", "604#4000600100000000");
	EXPECT_REPLY("584#4B00600100040000", "604#4000600200000000");
	EXPECT_REPLY("584#4B00600224030000", "604#4017100000000000");
	KUNIT_EXPECT_EQ(test, rig_last(test->priv, CANOPEN_EVENT_PRODUCER).peer, 4);
}

static struct kunit_case cia407_cases[] = {
	KUNIT_CASE(types_with_their_classes),
	KUNIT_CASE(on_change_and_the_time_each_minute),
	KUNIT_CASE(the_summary_follows_the_event_words),
	KUNIT_CASE(dates_speeds_and_positions),
	KUNIT_CASE(only_sub_index_1_updates_the_display),
	KUNIT_CASE(short_errors_have_the_newest_first),
	KUNIT_CASE(messages_append_and_go_once_read),
	KUNIT_CASE(a_node_holds_only_so_much),
	KUNIT_CASE(an_internal_error_follows_1029h),
	KUNIT_CASE(a_consumer_goes_by_the_device_code),
	{}
};

RIG_SUITE(cia407, cia407_cases);

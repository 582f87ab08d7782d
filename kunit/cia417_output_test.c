// SPDX-License-Identifier: GPL-2.0-only
#include <linux/mm.h>
#include <linux/prandom.h>

#include "profiles/cia417/address.h"
#include "rig.h"

#define LAMP_ON		"400#020101030101"
#define LAMP_OFF	"400#020101030100"

/* Outputs 1, 2 and so on get these assignments, each as the wire has its first five bytes. */
static void start_output_panel(struct kunit *test, const char *assignments)
{
	u8 bytes[5];

	rig_run(test->priv, "cia417", "provides=output_panel:outputs=12");
	for (u8 sub = 1; *assignments; sub++, assignments += assignments[10] ? 11 : 10) {
		KUNIT_ASSERT_EQ(test, hex2bin(bytes, assignments, 5), 0);
		EXPECT_SET(0x6200, sub, canopen_get_le(bytes, 5), 0);
	}
	rig_forget(test->priv);
}

/* The outputs that are on after these frames, as hex digits; then all are off again. */
static const char *lit_by(struct kunit *test, const char *frames)
{
	char *lit = kunit_kzalloc(test, 16, GFP_KERNEL);

	rig_receive(test->priv, frames);
	for (u8 sub = 1; sub <= 12; sub++) {
		u64 value = rig_get(test->priv, 0x6200, sub);

		if (value >> 40 & 1)
			sprintf(lit + strlen(lit), "%x", sub);
		rig_set(test->priv, 0x6200, sub, value & 0xffffffffff);
	}
	return lit;
}

#define EXPECT_LIT(frames, outputs)	KUNIT_EXPECT_STREQ(test, lit_by(test, frames), outputs)

static void each_part_of_the_address_counts(struct kunit *test)
{
	start_output_panel(test,
			   "0201010301 0301010301 0202010301 0201020301 0201010401 0201010302 0201030303 020101FF01 0201010001 0201010300");
	EXPECT_LIT(LAMP_ON, "178a");
	EXPECT_LIT("400#020102030301", "47");
	EXPECT_LIT("400#020101FF0101", "1578a");
	EXPECT_LIT("400#020101000101", "9");
	EXPECT_LIT("400#020100030101", "");
}

static void floor_calls_have_a_wildcard_and_two_doors(struct kunit *test)
{
	start_output_panel(test, "0501010001 0502010001 0601010001 0807010311 0807010321");
	EXPECT_LIT("400#050201000101", "2");
	EXPECT_LIT("400#05FF01000101", "12");
	EXPECT_LIT("400#080701032101", "5");
	EXPECT_LIT("400#08FF01033101", "45");
}

static void arrows_go_by_bits_and_zero_is_all_off(struct kunit *test)
{
	start_output_panel(test,
			   "4101010301 4102010301 4103010301 4303010001 430A010001 4210010001");
	EXPECT_LIT("400#410101030101", "13");
	EXPECT_LIT("400#410301030101", "123");
	EXPECT_LIT("400#421101000101", "6");
	EXPECT_LIT("400#430301000101 400#430A01000101", "45");
	EXPECT_LIT("400#430301000101 400#430A01000101 400#410101030101 400#430001000101", "13");
}

static void a_display_shows_the_floor(struct kunit *test)
{
	start_output_panel(test, "4000010301");
	rig_receive(test->priv, "400#400701FF0F00");
	EXPECT_VIEW(0x6200, 1, "sub_function", "7");
	rig_receive(test->priv, "400#400801FF0F00");
	EXPECT_VIEW(0x6200, 1, "sub_function", "8");
	rig_receive(test->priv, "400#400001FF0F00");
	EXPECT_VIEW(0x6200, 1, "sub_function", "clear");
}

static void a_gong_sounds_each_time(struct kunit *test)
{
	struct rig *rig = test->priv;

	start_output_panel(test, "4401010301 0201010301");
	rig_receive(rig, "400#440101030101 400#440101030101");
	KUNIT_EXPECT_EQ(test, rig->event_count, 4);
	rig_receive(rig, LAMP_ON " " LAMP_ON);
	KUNIT_EXPECT_EQ(test, rig->event_count, 7);
}

static void enable_default_and_polarity(struct kunit *test)
{
	start_output_panel(test, "0201010301 0201010301 0201010301");
	EXPECT_SET(0x6220, 1, 0x00ffff00, 0);
	EXPECT_SET(0x6260, 2, 0xffff80ff, 0);
	EXPECT_SET(0x6260, 3, 0xffffffff, 0);
	EXPECT_LIT(LAMP_ON, "3");
	EXPECT_LIT(LAMP_OFF, "2");

	/* As a DCF would */
	rig_entry(test->priv, 0x6220, 3)->row.initial = 0x07ffff01;
	rig_receive(test->priv, LAMP_ON " 000#8105");
	EXPECT_VALUE(0x6200, 1, 0x000103010102);
	EXPECT_VALUE(0x6200, 3, 0x070103010102);
}

static void limit_and_reception_count(struct kunit *test)
{
	start_output_panel(test, "0201010301 0201010301");
	SET_VIEW(0x6240, 1, "limitation", "1");
	SET_VIEW(0x6240, 2, "reception_event", "3");
	rig_receive(test->priv, LAMP_ON " " LAMP_OFF);
	rig_pass_ms(test->priv, 999);
	EXPECT_VIEW(0x6200, 1, "status", "on");
	rig_pass_ms(test->priv, 1);
	EXPECT_VIEW(0x6200, 1, "status", "off");

	rig_receive(test->priv, LAMP_ON " " LAMP_ON);
	EXPECT_VIEW(0x6200, 2, "status", "off");
	rig_receive(test->priv, LAMP_ON);
	EXPECT_VIEW(0x6200, 2, "status", "on");
}

static void an_impulse_runs_its_time(struct kunit *test)
{
	start_output_panel(test, "0201010301");
	SET_VIEW(0x6240, 1, "impulse_time_scaled", "25.4");
	rig_receive(test->priv, LAMP_ON " " LAMP_OFF);
	rig_pass_ms(test->priv, 25399);
	rig_receive(test->priv, LAMP_ON);
	EXPECT_VIEW(0x6200, 1, "status", "on");
	rig_pass_ms(test->priv, 1);
	EXPECT_VIEW(0x6200, 1, "status", "off");
}

static unsigned int delivered;

static void count_delivery(struct cia417_address *address, const struct canopen_write *message)
{
	delivered++;
}

/* Car buttons for 254 floors in each of 32 places */
static void a_message_meets_few_of_8128(struct kunit *test)
{
	struct cia417_address *addresses = kvcalloc(8128, sizeof(*addresses), GFP_KERNEL);
	struct cia417_directory directory;
	struct canopen_write message = {};
	struct rnd_state random;

	KUNIT_ASSERT_NOT_NULL(test, addresses);
	KUNIT_ASSERT_EQ(test, cia417_directory_init(&directory, 8128), 0);
	for (u64 i = 0; i < 8128; i++)
		cia417_directory_file(&directory, &addresses[i],
				      0x010005 | (i % 254 + 1) << 8 | (i / 254 + 1) << 24);
	prandom_seed_state(&random, 417);
	for (delivered = 0; delivered < 1000;) {
		unsigned int met, before = delivered;

		message.value.number = 0x010005 | (prandom_u32_state(&random) % 254 + 1) << 8 |
				       (prandom_u32_state(&random) % 32 + 1) << 24;
		met = cia417_directory_deliver(&directory, &message, count_delivery);
		KUNIT_EXPECT_LE(test, met, 8);
		if (delivered != before + 1)
			break;
	}
	KUNIT_EXPECT_EQ(test, delivered, 1000);
	kvfree(directory.buckets);
	kvfree(addresses);
}

static struct kunit_case cia417_output_cases[] = {
	KUNIT_CASE(each_part_of_the_address_counts),
	KUNIT_CASE(floor_calls_have_a_wildcard_and_two_doors),
	KUNIT_CASE(arrows_go_by_bits_and_zero_is_all_off),
	KUNIT_CASE(a_display_shows_the_floor),
	KUNIT_CASE(a_gong_sounds_each_time),
	KUNIT_CASE(enable_default_and_polarity),
	KUNIT_CASE(limit_and_reception_count),
	KUNIT_CASE(an_impulse_runs_its_time),
	KUNIT_CASE(a_message_meets_few_of_8128),
	{}
};

RIG_SUITE(cia417_output, cia417_output_cases);

// SPDX-License-Identifier: GPL-2.0-only
#include <linux/canopen.h>
#include <stddef.h>

#include "codes.h"

/* The last of a list has no text. */
struct code {
	uint32_t code;
	const char *text;
};

static const char *look_up(const struct code *list, uint64_t code, const char *otherwise)
{
	while (list->text && list->code != code)
		list++;
	return list->text ? list->text : otherwise;
}

const char *abort_meaning(uint32_t code)
{
	static const struct code list[] = {
		{ 0x05030000, "the toggle bit did not alternate" },
		{ 0x05040000, "timed out" },
		{ 0x05040001, "unknown or misplaced command" },
		{ 0x05040002, "bad block size" },
		{ 0x05040003, "bad sequence number" },
		{ 0x05040004, "CRC mismatch" },
		{ 0x05040005, "out of memory" },
		{ 0x06010000, "this access is not possible now" },
		{ 0x06010001, "the entry is write-only" },
		{ 0x06010002, "the entry is read-only" },
		{ 0x06020000, "no such object" },
		{ 0x06040041, "the entry cannot be mapped" },
		{ 0x06040042, "the mapping does not fit a PDO" },
		{ 0x06040043, "conflicts with another parameter" },
		{ 0x06040047, "conflict inside the device" },
		{ 0x06060000, "hardware fault" },
		{ 0x06070010, "wrong length" },
		{ 0x06070012, "too long" },
		{ 0x06070013, "too short" },
		{ 0x06090011, "no such sub-index" },
		{ 0x06090030, "invalid value" },
		{ 0x06090031, "value too high" },
		{ 0x06090032, "value too low" },
		{ 0x06090036, "maximum below minimum" },
		{ 0x060a0023, "no SDO connection is free" },
		{ 0x08000000, "general error" },
		{ 0x08000020, "cannot be stored or handed over" },
		{ 0x08000021, "refused under local control" },
		{ 0x08000022, "refused in the device's present state" },
		{ 0x08000023, "no dictionary" },
		{ 0x08000024, "no data" },
		{}
	};

	return look_up(list, code, "unknown abort code");
}

const char *state_word(uint64_t state)
{
	static const struct code list[] = {
		{ CANOPEN_STATE_INITIALISING, "initialising" },
		{ CANOPEN_STATE_STOPPED, "stopped" },
		{ CANOPEN_STATE_OPERATIONAL, "operational" },
		{ CANOPEN_STATE_PRE_OPERATIONAL, "pre-operational" },
		{ CANOPEN_STATE_UNCONFIGURED, "unconfigured" },
		{ CANOPEN_PEER_LOST, "lost" },
		{}
	};

	return look_up(list, state, "unknown");
}

const char *link_word(uint64_t link)
{
	static const struct code list[] = {
		{ CANOPEN_LINK_ABSENT, "absent" },
		{ CANOPEN_LINK_DOWN, "down" },
		{ CANOPEN_LINK_UP, "up" },
		{ CANOPEN_LINK_ERROR_PASSIVE, "error-passive" },
		{ CANOPEN_LINK_BUS_OFF, "bus-off" },
		{}
	};

	return look_up(list, link, "unknown");
}

const char *source_word(uint64_t source)
{
	static const struct code list[] = {
		{ CANOPEN_SOURCE_LOCAL, "local" },
		{ CANOPEN_SOURCE_SDO, "sdo" },
		{ CANOPEN_SOURCE_PDO, "pdo" },
		{ CANOPEN_SOURCE_RESET, "reset" },
		{}
	};

	return look_up(list, source, "unknown");
}

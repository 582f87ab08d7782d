/* SPDX-License-Identifier: GPL-2.0-only */
/* /sys/kernel/config/canopen, which a build may leave out. */
#ifndef CANOPEN_IO_CONFIGFS_H
#define CANOPEN_IO_CONFIGFS_H

#ifdef CANOPEN_WITH_CONFIGFS
int canopen_configfs_init(void);
void canopen_configfs_exit(void);
#else
static inline int canopen_configfs_init(void)
{
	return 0;
}

static inline void canopen_configfs_exit(void)
{
}
#endif

#endif

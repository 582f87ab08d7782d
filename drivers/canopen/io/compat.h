/* SPDX-License-Identifier: GPL-2.0-only */
/* Every difference between the kernels that the module builds on. */
#ifndef CANOPEN_IO_COMPAT_H
#define CANOPEN_IO_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/version.h>

#if KERNEL_VERSION(6, 2, 0) <= LINUX_VERSION_CODE
#define CANOPEN_DEVNODE_CONST const
#else
#define CANOPEN_DEVNODE_CONST
#endif

#if KERNEL_VERSION(6, 16, 0) <= LINUX_VERSION_CODE
#define CANOPEN_BIN_ATTR_CONST const
#else
#define CANOPEN_BIN_ATTR_CONST
#endif

#if KERNEL_VERSION(6, 13, 0) > LINUX_VERSION_CODE
static inline void canopen_hrtimer_setup(struct hrtimer *timer,
					 enum hrtimer_restart (*function)(struct hrtimer *),
					 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}

#define hrtimer_setup canopen_hrtimer_setup
#endif

#endif

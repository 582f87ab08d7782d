/* SPDX-License-Identifier: GPL-2.0-only */
/* Every difference between the kernels that the module builds on. Kbuild probes for them. */
#ifndef CANOPEN_IO_COMPAT_H
#define CANOPEN_IO_COMPAT_H

#include <linux/hrtimer.h>

#ifdef CANOPEN_HAVE_CONST_DEVNODE	/* 6.2 */
#define CANOPEN_DEVNODE_CONST const
#else
#define CANOPEN_DEVNODE_CONST
#endif

#ifdef CANOPEN_HAVE_CONST_BIN_ATTR	/* 6.16 */
#define CANOPEN_BIN_ATTR_CONST const
#else
#define CANOPEN_BIN_ATTR_CONST
#endif

#ifndef CANOPEN_HAVE_HRTIMER_SETUP	/* 6.13 */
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

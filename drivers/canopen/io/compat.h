/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Every difference between the kernels from 5.10 on, newest last. Kbuild probes
 * for them, and has the compiler read this before each file.
 */
#ifndef CANOPEN_IO_COMPAT_H
#define CANOPEN_IO_COMPAT_H

/* Before any header, so that struct can_frame is declared with the new name. */
#ifndef CANOPEN_HAVE_FRAME_LEN		/* 5.11 */
#define can_dlc len
#endif

#include <linux/hrtimer.h>
#include <linux/overflow.h>

#ifndef CANOPEN_HAVE_KREALLOC_ARRAY	/* 5.11 */
#include <linux/slab.h>

static inline void *krealloc_array(void *old, size_t count, size_t size, gfp_t flags)
{
	size_t bytes;

	return check_mul_overflow(count, size, &bytes) ? NULL : krealloc(old, bytes, flags);
}
#endif

#ifndef CANOPEN_HAVE_CAN_SKB_ALLOC	/* 5.12 moved it to can/skb.h */
#include <linux/can/dev.h>
#endif

#ifndef CANOPEN_HAVE_CONST_KOBJ_TYPE	/* 5.17 */
#include <linux/kobject.h>

#define kobject_init(kobj, type) kobject_init(kobj, (void *)(type))
#endif

#ifndef CANOPEN_HAVE_NETDEV_TRACKER	/* 5.17 */
#define netdevice_tracker u8
#endif

#ifndef CANOPEN_HAVE_NETDEV_HOLD	/* 6.0 */
#include <linux/netdevice.h>

static inline void netdev_hold(struct net_device *dev, void *tracker, gfp_t flags)
{
	dev_hold(dev);
}

static inline void netdev_put(struct net_device *dev, void *tracker)
{
	dev_put(dev);
}
#endif

/* Since 6.0 the code for controllers is an option of its own. */
#if IS_ENABLED(CONFIG_CAN_NETLINK) || defined(CANOPEN_HAVE_CANDEV_PRIV)
#define CANOPEN_HAVE_CONTROLLERS true
#else
#define CANOPEN_HAVE_CONTROLLERS false
#endif

#ifndef CANOPEN_HAVE_CAN_IS_CAN_SKB	/* 6.1 */
#include <linux/can.h>
#include <linux/skbuff.h>

static inline bool can_is_can_skb(const struct sk_buff *skb)
{
	return skb->len == CAN_MTU && ((struct can_frame *)skb->data)->len <= CAN_MAX_DLEN;
}
#endif

#ifndef CANOPEN_HAVE_BIT_WRAP		/* 6.1 */
#include <linux/bitops.h>

/* Moves *@bit to the next set bit of a round that begins at @start; *@step counts the round. */
static inline bool canopen_next_bit(const unsigned long *bits, unsigned int size,
				    unsigned int start, unsigned int *step, unsigned int *bit)
{
	while (*step < size) {
		*bit = (start + (*step)++) % size;
		if (test_bit(*bit, bits))
			return true;
	}
	return false;
}

#define for_each_set_bit_wrap(bit, bits, size, start) \
	for (unsigned int step = 0; canopen_next_bit(bits, size, start, &step, &(bit));)
#endif

#ifdef CANOPEN_HAVE_CONST_DEVNODE	/* 6.2 */
#define CANOPEN_DEVNODE_CONST const
#else
#define CANOPEN_DEVNODE_CONST
#endif

#ifdef CANOPEN_HAVE_HEX_H		/* 6.4; kernel.h has since ceased to include it */
#include <linux/hex.h>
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

#ifdef CANOPEN_HAVE_CONST_BIN_ATTR	/* 6.16 */
#define CANOPEN_BIN_ATTR_CONST const
#else
#define CANOPEN_BIN_ATTR_CONST
#endif

#endif

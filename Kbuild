# SPDX-License-Identifier: GPL-2.0-only

canopen-top := $(src)
include $(src)/drivers/canopen/stack.mk
include $(src)/drivers/canopen/units.mk

canopen-io := can chardev host instance ioctl ioctl_define ioctl_sdo ioctl_store ioctl_view \
	link remote sysfs sysfs_bus sysfs_od sysfs_poll sysfs_producers trace user

# configfs is used if the kernel has it, unless CANOPEN_CONFIGFS=n.
ifneq ($(CANOPEN_CONFIGFS),n)
ifdef CONFIG_CONFIGFS_FS
canopen-io += configfs
ccflags-y += -DCANOPEN_WITH_CONFIGFS
endif
endif

# For io/compat.h. Stable and vendor kernels backport, so a version number tells little.
canopen-probe = $(shell grep -qsE '$(3)' $(srctree)/include/$(2) && echo -DCANOPEN_HAVE_$(1))
canopen-features := \
	$(call canopen-probe,FRAME_LEN,uapi/linux/can.h,len8_dlc) \
	$(call canopen-probe,KREALLOC_ARRAY,linux/slab.h,krealloc_array) \
	$(call canopen-probe,CAN_SKB_ALLOC,linux/can/skb.h,alloc_can_skb) \
	$(call canopen-probe,CONST_KOBJ_TYPE,linux/kobject.h,kobject_init.*const struct kobj_type) \
	$(call canopen-probe,NETDEV_TRACKER,linux/netdevice.h,netdevice_tracker) \
	$(call canopen-probe,NETDEV_HOLD,linux/netdevice.h,void netdev_hold\b) \
	$(call canopen-probe,CAN_IS_CAN_SKB,linux/can/skb.h,can_is_can_skb) \
	$(call canopen-probe,BIT_WRAP,linux/find.h,for_each_set_bit_wrap) \
	$(call canopen-probe,HEX_H,linux/hex.h,hex_to_bin) \
	$(call canopen-probe,CONST_DEVNODE,linux/device/class.h,devnode..const) \
	$(call canopen-probe,CONST_BIN_ATTR,linux/sysfs.h,\*read..struct file .* const struct bin_) \
	$(call canopen-probe,HRTIMER_SETUP,linux/hrtimer.h,void hrtimer_setup\b) \
	$(shell grep -qsw safe_candev_priv $(objtree)/Module.symvers && echo -DCANOPEN_HAVE_CANDEV_PRIV)
ccflags-y += $(canopen-features) -include $(canopen-dir)/io/compat.h
# The kernel's dialect since 5.18
ccflags-y += $(if $(filter -std=gnu89,$(KBUILD_CFLAGS)),-std=gnu11)
ccflags-y += -D'pr_fmt(fmt)=KBUILD_MODNAME ": " fmt'

# The tracepoints are defined where their header is first read, so trace.c stands alone.
canopen-y := drivers/canopen/main.o drivers/canopen/io/trace.o \
	$(call canopen-units,$(canopen-stack) \
		$(patsubst %,drivers/canopen/io/%.o,$(filter-out trace,$(canopen-io))))

obj-m := canopen.o

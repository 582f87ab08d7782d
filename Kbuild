# SPDX-License-Identifier: GPL-2.0-only

canopen-top := $(src)
include $(src)/drivers/canopen/stack.mk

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
	$(call canopen-probe,CONST_DEVNODE,linux/device/class.h,devnode..const) \
	$(call canopen-probe,CONST_BIN_ATTR,linux/sysfs.h,\*read..struct file .* const struct bin_) \
	$(call canopen-probe,HRTIMER_SETUP,linux/hrtimer.h,void hrtimer_setup\b)
ccflags-y += $(canopen-features)

obj-m := canopen.o
canopen-y := drivers/canopen/main.o $(canopen-stack) $(canopen-io:%=drivers/canopen/io/%.o)

# SPDX-License-Identifier: GPL-2.0-only

canopen-top := $(src)
include $(src)/drivers/canopen/stack.mk

canopen-io := can chardev instance ioctl link sysfs sysfs_od sysfs_poll user

# configfs is used if the kernel has it, unless CANOPEN_CONFIGFS=n.
ifneq ($(CANOPEN_CONFIGFS),n)
ifdef CONFIG_CONFIGFS_FS
canopen-io += configfs
ccflags-y += -DCANOPEN_WITH_CONFIGFS
endif
endif

obj-m := canopen.o
canopen-y := drivers/canopen/main.o $(canopen-stack) $(canopen-io:%=drivers/canopen/io/%.o)

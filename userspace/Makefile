# SPDX-License-Identifier: GPL-2.0-only
# Builds canopenctl and the C examples into $(O); `make bench` adds what measures and stresses.

O ?= build
CFLAGS ?= -O2 -g
VERSION := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' ../dkms.conf)

override CPPFLAGS += -D_GNU_SOURCE -DVERSION='"$(VERSION)"' -I../include/uapi -Icanopenctl
# A 32-bit gateway may have large inode numbers, and outlive 2038.
override CPPFLAGS += -D_FILE_OFFSET_BITS=64 -D_TIME_BITS=64
override CFLAGS += -std=gnu11 -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes

ctl-objects := $(patsubst %.c,$(O)/obj/%.o,$(wildcard canopenctl/*.c canopenctl/*/*.c))
bench-objects := $(patsubst %.c,$(O)/obj/%.o,$(wildcard bench/*.c))
probes := $(addprefix $(O)/,noise pdo-cost sdo-latency soak)
examples := $(patsubst %.c,$(O)/%,$(wildcard examples/*.c))

all: $(O)/canopenctl $(examples)
bench: $(probes)

$(O)/canopenctl: $(ctl-objects)
$(O)/canopenctl: override LDLIBS += -linih -pthread
$(probes): $(O)/%: $(O)/obj/bench/%.o $(O)/obj/bench/probe.o
$(probes): override LDLIBS += -lm -pthread
$(examples): $(O)/%: $(O)/obj/%.o
$(O)/canopenctl $(probes) $(examples):
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

$(O)/obj/%.o: %.c Makefile ../dkms.conf
	@mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

flags:
	@printf '%s\n' $(CPPFLAGS) $(CFLAGS)

clean:
	rm -rf $(O)

-include $(ctl-objects:.o=.d) $(bench-objects:.o=.d) $(examples:$(O)/%=$(O)/obj/%.d)

.PHONY: all bench flags clean

# SPDX-License-Identifier: GPL-2.0-only

KDIR ?= /lib/modules/$(shell uname -r)/build
KERNEL ?= stock

# Unexpanded: its variables are for the guest's shell.
override PEER := $(value PEER)
export PEER

all: module canopenctl

module:
	@test -d $(KDIR) || { echo "No kernel headers in $(KDIR): install them, or set KDIR." >&2; exit 1; }
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules

canopenctl:
	$(MAKE) -C userspace

# These run in a guest, and install what they lack. KERNEL=6.12 picks another of Debian's.
demo:
	@userspace/vm/guest $(KERNEL) userspace/examples/demo

shell:
	@userspace/vm/guest --interactive $(KERNEL) userspace/examples/demo --shell

bench:
	@userspace/vm/guest $(KERNEL) userspace/bench/run

test:
	@userspace/tests/run kunit:uml pytest:$(KERNEL)

test-debug:
	@userspace/tests/run kunit:debug pytest:debug

lint:
	@userspace/tests/run lint

clean:
	test ! -d $(KDIR) || $(MAKE) -C $(KDIR) M=$(CURDIR) clean
	$(MAKE) -C userspace clean
	rm -rf build

.PHONY: all module canopenctl demo shell bench test test-debug lint clean

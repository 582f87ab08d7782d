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

deb:
	@userspace/system/deb $(DEB_OPTIONS)

install:
	@userspace/system/setup check
	$(MAKE) canopenctl
	@userspace/system/setup install

uninstall:
	@userspace/system/setup uninstall

# For packagers and image builders: only copies, to DESTDIR.
install-files: canopenctl
	userspace/system/files source
	userspace/system/files tools

# These run in a guest, and install what they lack. KERNEL=6.12 picks another of Debian's.
demo:
	@userspace/vm/guest $(KERNEL) userspace/examples/demo $(PROFILE)

shell:
	@userspace/vm/guest --interactive $(KERNEL) userspace/examples/demo --shell

bench:
	@userspace/vm/guest $(KERNEL) userspace/bench/run $(PARTS)

test:
	@userspace/tests/run kunit:uml pytest:$(KERNEL)

test-debug:
	@userspace/tests/run kunit:debug pytest:debug

test-kernels:
	@userspace/tests/run kernels

stress:
	@CANOPEN_STRESS=1 CANOPEN_TIMEOUT=14400 CANOPEN_TEST_LIMIT=14400 \
		PYTEST_ADDOPTS="-rP -k 'test_stress or real_capture'" \
		userspace/tests/run pytest:stock pytest:debug

fuzz:
	@userspace/fuzz/run $(or $(FUZZ_SECONDS),600) $(TARGETS)

coverage:
	@userspace/tests/run coverage

lint:
	@userspace/tests/run lint

clean:
	test ! -d $(KDIR) || $(MAKE) -C $(KDIR) M=$(CURDIR) clean
	$(MAKE) -C userspace clean
	rm -rf build unit-*.c

.PHONY: all module canopenctl deb install uninstall install-files clean
.PHONY: demo shell bench test test-debug test-kernels stress fuzz coverage lint

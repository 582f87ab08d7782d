// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <linux/can/raw.h>
#include <net/if.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "bus.h"
#include "util.h"

/* Receives the data frames that have one of @ids. Returns -1 with errno if it cannot. */
int bus_open(const char *interface, const canid_t *ids, size_t count)
{
	struct sockaddr_can address = {
		.can_family = AF_CAN, .can_ifindex = (int)if_nametoindex(interface),
	};
	int err = 0, fd = address.can_ifindex ? socket(AF_CAN, SOCK_RAW | SOCK_CLOEXEC, CAN_RAW) :
						-1;
	struct can_filter *filters;

	if (fd < 0)
		return -1;
	filters = allocate(count, sizeof(*filters));
	for (size_t i = 0; i < count; i++)
		filters[i] = (struct can_filter){ ids[i], CAN_EFF_MASK | CAN_EFF_FLAG | CAN_RTR_FLAG };
	if (setsockopt(fd, SOL_CAN_RAW, CAN_RAW_FILTER, filters, count * sizeof(*filters)) ||
	    bind(fd, (struct sockaddr *)&address, sizeof(address))) {
		err = errno;
		close(fd);
	}
	free(filters);
	errno = err;
	return err ? -1 : fd;
}

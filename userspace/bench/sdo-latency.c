// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: sdo-latency NAME=INTERFACE...   measure SDO servers against the first
 *        sdo-latency --reflect INTERFACE be the least that a userspace server can be
 *
 * The time is between the kernel's stamps on an expedited upload of 1000h and
 * on its reply. The servers take turns, request by request.
 */

#include <err.h>
#include <linux/can.h>
#include <linux/can/raw.h>
#include <net/if.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#define REQUEST_ID	0x609
#define REPLY_ID	0x589
#define SERVERS_MAX	8
#define WARM_UP		300
#define ROUNDS		5
#define PER_ROUND	2000
#define SAMPLES		((size_t)ROUNDS * PER_ROUND)
#define START_TRIES	20

static const struct can_frame request = {
	.can_id = REQUEST_ID, .len = 8, .data = { 0x40, 0x00, 0x10 },
};

static const struct can_frame reply = {
	.can_id = REPLY_ID, .len = 8, .data = { 0x43, 0x00, 0x10 },
};

struct server {
	const char *name;
	int fd;
	double us[SAMPLES];
	double medians[ROUNDS];
};

static void set_option(int fd, int level, int name, const void *value, socklen_t size)
{
	if (setsockopt(fd, level, name, value, size))
		err(EXIT_FAILURE, "setsockopt");
}

static int open_bus(const char *interface)
{
	struct sockaddr_can address = {
		.can_family = AF_CAN, .can_ifindex = (int)if_nametoindex(interface),
	};
	int fd = socket(PF_CAN, SOCK_RAW, CAN_RAW);

	if (fd < 0 || !address.can_ifindex ||
	    bind(fd, (struct sockaddr *)&address, sizeof(address)))
		err(EXIT_FAILURE, "%s", interface);
	return fd;
}

static _Noreturn void reflect(const char *interface)
{
	const struct can_filter filter = { REQUEST_ID, CAN_SFF_MASK };
	int fd = open_bus(interface);
	struct can_frame frame;

	set_option(fd, SOL_CAN_RAW, CAN_RAW_FILTER, &filter, sizeof(filter));
	while (read(fd, &frame, sizeof(frame)) > 0 && write(fd, &reply, sizeof(reply)) > 0)
		continue;
	err(EXIT_FAILURE, "%s", interface);
}

/* The kernel serves exact filters last, so the servers get a request before its sender does. */
static int open_client(const char *interface)
{
	const canid_t exact = CAN_SFF_MASK | CAN_EFF_FLAG | CAN_RTR_FLAG;
	const struct can_filter filters[] = { { REQUEST_ID, exact }, { REPLY_ID, exact } };
	const struct timeval patience = { .tv_sec = 1 };
	int on = 1, fd = open_bus(interface);

	set_option(fd, SOL_CAN_RAW, CAN_RAW_FILTER, filters, sizeof(filters));
	set_option(fd, SOL_CAN_RAW, CAN_RAW_RECV_OWN_MSGS, &on, sizeof(on));
	set_option(fd, SOL_SOCKET, SO_TIMESTAMPNS, &on, sizeof(on));
	set_option(fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof(patience));
	return fd;
}

/* Returns the frame's time stamp in microseconds, or 0 after a time-out. */
static long double receive(int fd, struct can_frame *frame)
{
	char control[CMSG_SPACE(sizeof(struct timespec))] __attribute__((aligned));
	struct iovec part = { frame, sizeof(*frame) };
	struct msghdr message = {
		.msg_iov = &part, .msg_iovlen = 1,
		.msg_control = control, .msg_controllen = sizeof(control),
	};
	struct timespec stamp;

	if (recvmsg(fd, &message, 0) < 0 || !message.msg_controllen)
		return 0;
	memcpy(&stamp, CMSG_DATA((struct cmsghdr *)control), sizeof(stamp));
	return stamp.tv_sec * 1e6L + stamp.tv_nsec / 1e3L;
}

/* Returns microseconds, or -1 if there is no reply. */
static double measure(const struct server *server)
{
	long double asked = 0, answered = 0, stamp;
	struct can_frame frame;

	if (write(server->fd, &request, sizeof(request)) < 0)
		err(EXIT_FAILURE, "%s", server->name);
	while (!asked || !answered) {
		stamp = receive(server->fd, &frame);
		if (!stamp)
			return -1;
		if (frame.can_id == REQUEST_ID)
			asked = stamp;
		if (frame.can_id != REPLY_ID)
			continue;
		if (memcmp(frame.data, reply.data, 4) != 0)
			errx(EXIT_FAILURE, "%s: the reply is not 1000h's value", server->name);
		answered = stamp;
	}
	return (double)(answered - asked);
}

static void wait_for(const struct server *server)
{
	struct can_frame late;

	for (int i = 0; measure(server) < 0; i++) {
		if (i == START_TRIES)
			errx(EXIT_FAILURE, "%s does not answer as node 9", server->name);
	}
	usleep(100000);
	while (recv(server->fd, &late, sizeof(late), MSG_DONTWAIT) > 0)
		continue;
}

static int compare(const void *a, const void *b)
{
	const double *left = a, *right = b;

	return (*left > *right) - (*left < *right);
}

static double quantile(double *values, size_t count, double q)
{
	qsort(values, count, sizeof(*values), compare);
	return values[(size_t)(q * (double)(count - 1))];
}

static void report(struct server *servers, int count)
{
	printf("SDO request to reply in microseconds, %d rounds of %d requests\n\n", ROUNDS,
	       PER_ROUND);
	printf("%-12s %9s %9s %9s   median / %s's (least to most of the rounds)\n", "", "median",
	       "99%", "99.9%", servers->name);
	for (struct server *server = servers; server < servers + count; server++) {
		double ratios[ROUNDS];

		for (size_t round = 0; round < ROUNDS; round++) {
			server->medians[round] = quantile(server->us + round * PER_ROUND, PER_ROUND,
							  0.5);
			ratios[round] = server->medians[round] / servers->medians[round];
		}
		printf("%-12s %9.1f %9.1f %9.1f   %.2f (%.2f to %.2f)\n", server->name,
		       quantile(server->us, SAMPLES, 0.5), quantile(server->us, SAMPLES, 0.99),
		       quantile(server->us, SAMPLES, 0.999), quantile(ratios, ROUNDS, 0.5),
		       quantile(ratios, ROUNDS, 0), quantile(ratios, ROUNDS, 1));
	}
}

int main(int argc, char **argv)
{
	static struct server servers[SERVERS_MAX];
	int count = argc - 1;

	if (argc == 3 && strcmp(argv[1], "--reflect") == 0)
		reflect(argv[2]);
	if (count < 1 || count > SERVERS_MAX)
		errx(2, "usage: sdo-latency NAME=INTERFACE... | --reflect INTERFACE");

	for (int i = 0; i < count; i++) {
		char *interface = argv[i + 1];

		servers[i].name = strsep(&interface, "=");
		if (!interface)
			errx(2, "%s is not NAME=INTERFACE", servers[i].name);
		servers[i].fd = open_client(interface);
		wait_for(&servers[i]);
	}

	for (int n = -WARM_UP; n < (int)SAMPLES; n++) {
		for (int i = 0; i < count; i++) {
			/* Rotated, so that no server always follows the same one */
			struct server *server = &servers[(i + (n + WARM_UP) / 7) % count];
			double us = measure(server);

			if (us < 0)
				errx(EXIT_FAILURE, "%s stopped answering", server->name);
			if (n >= 0)
				server->us[n] = us;
		}
	}
	report(servers, count);
	return EXIT_SUCCESS;
}

// SPDX-License-Identifier: GPL-2.0-only
/* CiA 852, 8.6: while 6423h is off, analogue inputs trigger no PDO, and the node warns of it. */

#include "profiles/cia852/cia852.h"
#include "services/emcy.h"

#define CIA852_EMCY_ANALOG_OFF	0x0080

struct cia852_analog {
	struct canopen_service service;
	struct canopen_hook hook;
	struct canopen_entry *enable;
	struct canopen_object *inputs;
	struct canopen_fault warning;
};

static void cia852_analog_update(struct canopen_service *service)
{
	struct cia852_analog *analog = container_of(service, struct cia852_analog, service);
	unsigned int sub;

	for (sub = 1; sub < analog->inputs->slots; sub++) {
		if (analog->inputs->subs[sub])
			analog->inputs->subs[sub]->muted = !analog->enable->value.number;
	}
	if (analog->enable->value.number)
		canopen_fault_clear(service->node, &analog->warning);
}

static void cia852_analog_written(struct canopen_hook *hook, const struct canopen_write *write)
{
	cia852_analog_update(&container_of(hook, struct cia852_analog, hook)->service);
}

static void cia852_analog_on_state(struct canopen_service *service, enum canopen_state old)
{
	struct cia852_analog *analog = container_of(service, struct cia852_analog, service);

	if (service->node->state != CANOPEN_STATE_OPERATIONAL)
		canopen_fault_clear(service->node, &analog->warning);
	else if (!analog->enable->value.number)
		canopen_fault_raise(service->node, &analog->warning, CIA852_EMCY_ANALOG_OFF, 0);
}

static const struct canopen_service_ops cia852_analog_ops = {
	.reload = cia852_analog_update,
	.state = cia852_analog_on_state,
};

void cia852_analog_attach(struct canopen_binder *binder)
{
	struct canopen_od *od = &binder->node->od;
	struct canopen_entry *enable = canopen_od_find_own(od, CIA852_ANALOG_ENABLE, 0);
	struct cia852_analog *analog;

	analog = enable ? canopen_bind_service(binder, sizeof(*analog), &cia852_analog_ops) : NULL;
	if (!analog)
		return;
	analog->hook.written = cia852_analog_written;
	analog->inputs = canopen_od_object(od, CIA852_ANALOG_IN);
	analog->enable = enable;
	enable->hook = &analog->hook;
}

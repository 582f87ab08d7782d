// SPDX-License-Identifier: GPL-2.0-only
/* Finds each node its interface, and follows that interface's state. */

#include <linux/can/can-ml.h>
#include <linux/can/dev.h>
#include <linux/can/error.h>
#include <linux/net.h>
#include <linux/rtnetlink.h>
#include <net/sch_generic.h>
#include <net/sock.h>

#include "io/compat.h"
#include "io/instance.h"
#include "services/emcy.h"

#define CANOPEN_ERR_PASSIVE	(CAN_ERR_CRTL_RX_PASSIVE | CAN_ERR_CRTL_TX_PASSIVE)
#define CANOPEN_ERR_ACTIVE	(CAN_ERR_CRTL_ACTIVE | CAN_ERR_CRTL_RX_WARNING | \
				 CAN_ERR_CRTL_TX_WARNING)

static LIST_HEAD(canopen_ports);

/* Until the qdisc is back, frames vanish and can_send() reports success. */
static bool canopen_link_ready(struct net_device *dev)
{
	return netif_carrier_ok(dev) && !qdisc_tx_is_noop(dev);
}

/* NULL for a virtual interface */
static struct can_priv *canopen_link_controller(struct net_device *dev)
{
	return CANOPEN_HAVE_CONTROLLERS ? safe_candev_priv(dev) : NULL;
}

static enum canopen_link canopen_link_probe(struct net_device *dev)
{
	struct can_priv *priv = canopen_link_controller(dev);
	enum can_state state = priv ? READ_ONCE(priv->state) : CAN_STATE_ERROR_ACTIVE;

	if (!(dev->flags & IFF_UP))
		return CANOPEN_LINK_DOWN;
	/* A controller has no other reason to lose its carrier; a vxcan has. */
	if (!canopen_link_ready(dev))
		return priv ? CANOPEN_LINK_BUS_OFF : CANOPEN_LINK_DOWN;
	if (state == CAN_STATE_BUS_OFF)
		return CANOPEN_LINK_BUS_OFF;
	return state == CAN_STATE_ERROR_PASSIVE ? CANOPEN_LINK_ERROR_PASSIVE : CANOPEN_LINK_UP;
}

/* Error frames tell what the carrier does not, and not every driver drops it at bus-off. */
void canopen_link_error(struct canopen_node *node, struct net_device *dev,
			const struct can_frame *frame)
{
	u8 controller = frame->can_id & CAN_ERR_CRTL ? frame->data[1] : 0;
	enum canopen_link link = node->link;

	if (link == CANOPEN_LINK_ABSENT || link == CANOPEN_LINK_DOWN)
		return;

	if (controller & (CAN_ERR_CRTL_RX_OVERFLOW | CAN_ERR_CRTL_TX_OVERFLOW))
		canopen_errors_overrun(node);
	if (frame->can_id & CAN_ERR_BUSOFF) {
		link = CANOPEN_LINK_BUS_OFF;
	} else if (link == CANOPEN_LINK_BUS_OFF) {
		/* If it is not ready yet, the notifier will say when. */
		if ((frame->can_id & CAN_ERR_RESTARTED || controller & CAN_ERR_CRTL_ACTIVE) &&
		    canopen_link_ready(dev))
			link = CANOPEN_LINK_UP;
	} else if (controller & CANOPEN_ERR_PASSIVE) {
		link = CANOPEN_LINK_ERROR_PASSIVE;
	} else if (controller & CANOPEN_ERR_ACTIVE) {
		link = CANOPEN_LINK_UP;
	}
	canopen_node_set_link(node, link);
}

static void canopen_link_update(struct canopen_instance *inst, struct net_device *dev, bool leaving)
{
	struct can_priv *priv = canopen_link_controller(dev);

	canopen_node_lock(&inst->node);
	inst->port.listen_only = priv && priv->ctrlmode & CAN_CTRLMODE_LISTENONLY;
	if (!inst->node.dead)
		canopen_node_set_link(&inst->node,
				      leaving ? CANOPEN_LINK_DOWN : canopen_link_probe(dev));
	canopen_node_unlock(&inst->node);
}

/* An event with the same link, so that readers look at the new name. */
static void canopen_link_renamed(struct canopen_node *node)
{
	canopen_node_lock(node);
	if (!node->dead)
		canopen_node_report_kind(node, CANOPEN_EVENT_LINK, node->link);
	canopen_node_unlock(node);
}

static int canopen_link_adopt(struct canopen_instance *inst, struct net_device *dev)
{
	int err = can_get_ml_priv(dev) ? canopen_port_attach(inst, dev) : -EPROTONOSUPPORT;

	if (!err)
		canopen_link_update(inst, dev, false);
	return err;
}

/* A waiting node goes by the name; one that has its interface keeps it through a rename. */
static void canopen_link_event(struct canopen_instance *inst, struct net_device *dev,
			       unsigned long event)
{
	int err;

	if (canopen_port_dev(&inst->port) == dev) {
		if (event == NETDEV_UNREGISTER)
			canopen_port_detach(inst);
		else if (event == NETDEV_CHANGENAME)
			canopen_link_renamed(&inst->node);
		else if (event == NETDEV_GOING_DOWN || event == NETDEV_UP || event == NETDEV_CHANGE)
			canopen_link_update(inst, dev, event == NETDEV_GOING_DOWN);
		return;
	}

	if (inst->port.bus || strcmp(dev->name, inst->settings.interface) ||
	    (event != NETDEV_REGISTER && event != NETDEV_CHANGENAME && event != NETDEV_UP))
		return;
	err = canopen_link_adopt(inst, dev);
	if (err)
		pr_warn_ratelimited("%s: cannot use %s: %pe\n", inst->settings.name, dev->name,
				    ERR_PTR(err));
}

static int canopen_link_notify(struct notifier_block *block, unsigned long event, void *info)
{
	struct net_device *dev = netdev_notifier_info_to_dev(info);
	struct canopen_instance *inst;

	if (net_eq(dev_net(dev), &init_net)) {
		list_for_each_entry(inst, &canopen_ports, port.list)
			canopen_link_event(inst, dev, event);
	}
	return NOTIFY_DONE;
}

/* An interface need not exist, but one that does must be CAN. */
int canopen_port_check(const char *interface, struct canopen_error *error)
{
	struct net_device *dev;
	bool wrong;

	rcu_read_lock();
	dev = dev_get_by_name_rcu(&init_net, interface);
	wrong = dev && !can_get_ml_priv(dev);
	rcu_read_unlock();
	if (wrong)
		return canopen_refuse(error, -ENODEV, "interface: %s is not a CAN interface",
				      interface);
	return 0;
}

int canopen_port_open(struct canopen_instance *inst, struct canopen_error *error)
{
	struct canopen_port *port = &inst->port;
	struct socket *token;
	struct net_device *dev;
	int err;

	err = sock_create_kern(&init_net, PF_CAN, SOCK_RAW, CAN_RAW, &token);
	if (err == -EPROTONOSUPPORT)
		return canopen_refuse(error, err, "needs the can-raw module: modprobe can-raw");
	if (err)
		return err;
	/* Nobody waits to write on it, so a freed skb need wake nobody. */
	sock_set_flag(token->sk, SOCK_USE_WRITE_QUEUE);
	port->token = token;
	port->sk = token->sk;

	rtnl_lock();
	list_add_tail(&port->list, &canopen_ports);
	dev = __dev_get_by_name(&init_net, inst->settings.interface);
	if (dev)
		err = canopen_link_adopt(inst, dev);
	rtnl_unlock();
	return err;
}

void canopen_port_close(struct canopen_instance *inst)
{
	struct canopen_port *port = &inst->port;

	if (!port->token)
		return;

	rtnl_lock();
	list_del(&port->list);
	if (port->bus)
		canopen_port_detach(inst);
	/* Also for a bus that was left a moment ago. */
	synchronize_net();
	rtnl_unlock();

	/* Frames still under way keep the struct sock, which points at no code of ours. */
	sock_release(port->token);
}

static struct notifier_block canopen_link_notifier = {
	.notifier_call = canopen_link_notify,
};

int __init canopen_link_init(void)
{
	return register_netdevice_notifier(&canopen_link_notifier);
}

void canopen_link_exit(void)
{
	unregister_netdevice_notifier(&canopen_link_notifier);
}

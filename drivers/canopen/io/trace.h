/* SPDX-License-Identifier: GPL-2.0-only */
/* Tracepoints, in /sys/kernel/tracing/events/canopen. */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM canopen

#if !defined(CANOPEN_IO_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define CANOPEN_IO_TRACE_H

#include <linux/tracepoint.h>

#include "io/instance.h"

/* Names have a fixed size, since __assign_str() differs between the kernels that we build on. */

DECLARE_EVENT_CLASS(canopen_frame,
		    TP_PROTO(const struct canopen_instance *inst, const struct can_frame *frame),
		    TP_ARGS(inst, frame),
		    TP_STRUCT__entry(__array(char, name, CANOPEN_NODE_NAME_SIZE)
				     __field(u32, can_id)
				     __field(u8, len)
				     __array(u8, data, CAN_MAX_DLEN)),
		    TP_fast_assign(memcpy(__entry->name, inst->settings.name,
					  CANOPEN_NODE_NAME_SIZE);
				   __entry->can_id = frame->can_id;
				   __entry->len = frame->can_id & CAN_RTR_FLAG ? 0 : frame->len;
				   memcpy(__entry->data, frame->data, CAN_MAX_DLEN);),
		    TP_printk("%s %03x#%s", __entry->name, __entry->can_id,
			      __print_hex_str(__entry->data, __entry->len)));

DEFINE_EVENT(canopen_frame, canopen_rx,
	     TP_PROTO(const struct canopen_instance *inst, const struct can_frame *frame),
	     TP_ARGS(inst, frame));

DEFINE_EVENT(canopen_frame, canopen_tx,
	     TP_PROTO(const struct canopen_instance *inst, const struct can_frame *frame),
	     TP_ARGS(inst, frame));

TRACE_EVENT(canopen_sdo_abort,
	    TP_PROTO(const struct canopen_instance *inst, u16 index, u8 sub, u32 code, bool sent),
	    TP_ARGS(inst, index, sub, code, sent),
	    TP_STRUCT__entry(__array(char, name, CANOPEN_NODE_NAME_SIZE)
			     __field(u32, code)
			     __field(u16, index)
			     __field(u8, sub)
			     __field(bool, sent)),
	    TP_fast_assign(memcpy(__entry->name, inst->settings.name,
				  CANOPEN_NODE_NAME_SIZE);
			   __entry->code = code;
			   __entry->index = index;
			   __entry->sub = sub;
			   __entry->sent = sent;),
	    TP_printk("%s %s %04X.%02X code=%08X", __entry->name,
		      __entry->sent ? "sent" : "received", __entry->index, __entry->sub,
		      __entry->code));

DECLARE_EVENT_CLASS(canopen_value,
		    TP_PROTO(const struct canopen_instance *inst, u32 value),
		    TP_ARGS(inst, value),
		    TP_STRUCT__entry(__array(char, name, CANOPEN_NODE_NAME_SIZE)
				     __field(u32, value)),
		    TP_fast_assign(memcpy(__entry->name, inst->settings.name,
					  CANOPEN_NODE_NAME_SIZE);
				   __entry->value = value;),
		    TP_printk("%s 0x%02x", __entry->name, __entry->value));

/* enum canopen_state */
DEFINE_EVENT(canopen_value, canopen_state,
	     TP_PROTO(const struct canopen_instance *inst, u32 value), TP_ARGS(inst, value));

/* enum canopen_link */
DEFINE_EVENT(canopen_value, canopen_link,
	     TP_PROTO(const struct canopen_instance *inst, u32 value), TP_ARGS(inst, value));

/* The CAN-ID of a frame that was not sent */
DEFINE_EVENT(canopen_value, canopen_drop,
	     TP_PROTO(const struct canopen_instance *inst, u32 value), TP_ARGS(inst, value));

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH io
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A car and a taximeter

watch_frames 180~7FE
pause=1.5 step "The gateway boots, and asks in vain for a taximeter (heartbeats are hidden)" \
	"${load:?} consumes=taximeter@2"
watch_events car
step "Each field of each object is a file" "cd ${node:?}; cat state by-name/door_status/door_driver"
pause=1.5 step "A master starts it, and it tells its state (180h and 181h, every 100 ms, are hidden)" \
	"cansend vcan0 000#0101"
step "The driver's door opens: a PDO" "echo open > by-name/door_status/door_driver"
step "It is warm outside" "echo 21.5 > od/6020.00/scaled"
pause=2.5 frame_limit=6 step "A taximeter joins, finds the car and fetches its values" \
	"canopenctl up taxi interface=vcan0 node_id=2 profile=cia447 provides=taximeter consumes=ivn_gateway autostart=1"
step "It knows of the door" "cd ../taxi; cat by-name/door_status/door_driver"
step "What no PDO carries is fetched; the reply comes from the softirq" "cat od/6020.00/{scaled,unit}"
step "It asks the car to close that door: an SDO, and an event" \
	"echo close > by-name/door_command/door_driver"
step "The car's script does so" "canopenctl set car door_status/door_driver=closed"
step "The taximeter sees it" "cat by-name/door_status/door_driver"
step "The trip begins, and the car is told" "echo hired > by-name/taximeter_status/taximeter_status"
step "A wrong word changes nothing" \
	"canopenctl set car door_status/door_driver=ajar 2>&1 | fold -sw 60 || :"

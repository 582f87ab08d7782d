# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A bus that leaves for the airport, as its destination sign sees it

insmod canopen.ko
bus='interface=vcan0 profile=cia407 autostart=1'
step "The main computer, the driver's identification and a destination sign" \
	"canopenctl up main $bus node_id=1 provides=main_computer:length=8
canopenctl up driver $bus node_id=2 provides=identification
canopenctl up sign $bus node_id=3 provides=passenger_information:class=1:subclass=2:length=8"
watch_frames
watch_events sign --kind value

step "The driver enters the line: a PDO" "cd /sys/class/canopen; echo 42 > driver/by-name/line_id/value"
step "The main computer sets the clock, all in one PDO" \
	"canopenctl set main 610E.0{1/scaled=2026,2/scaled=20,3/scaled=12,4/scaled=7,5/scaled=30,6/scaled=0}"
step "It tells the sign its character set" "canopenctl sdo main 3 write 6205.01=1 --type u16"
step "It sends a text, in that set" "canopenctl sdo main 3 write 610D.01=4DFC6E6368656E --type hex"
step "It maps the line and that text; nothing shows yet" \
	"canopenctl sdo main 3 write 6203.02=0x926100 6203.03=0x0D6101 --type u32; canopenctl get sign display_text"
step "A write to sub-index 1 updates the display" "canopenctl sdo main 3 write 6203.01=2 --type u32"
step "The sign's script reads it as UTF-8" "canopenctl get sign display_text"

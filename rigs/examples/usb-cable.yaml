# A module on a USB serial cable, and nothing else. Replies are judged; what is on the glass is
# reported as unobserved.
#
#   orrery run --rig usb-cable.yaml
format: 1

link:
  serial: /dev/ttyUSB0 # COM3 on Windows
  # A port on a server: rfc2217://bench.local:2217, or socket://bench.local:4001
  # Or name the adapter by its serial number, which stays the same in any socket:
  # usb-serial: A50285BI
  baud: 19200 # the speed that the unit is set to; its factory speed if left out

unit:
  model: lcd2041 # or a profile file; leave it out to have the unit identified

# To judge the screen by eye and pull the plug by hand, add:
#
# senses:
#   screen: person
#   backlight: person
# controls:
#   power: person

# An older LCD2041, whose speed and address are set by jumpers, on an RS-232 port. At these levels
# it cannot reply, so a person watches it.
#
#   orrery run --rig jumpered.yaml
format: 1

link:
  serial: COM3

unit:
  model: lcd2041-legacy
  levels: rs232
  jumpers: [J2] # those that are in: 9600 baud, and address 0x58

senses:
  screen: person
  backlight: person
  gpo: person # an LED across the output

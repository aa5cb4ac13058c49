# An LCD2041 on two GPIO lines. Unlike the kernel's bus, this master can pause inside a transaction
# and sees each acknowledgement, so the whole i2c-timing suite applies.
#
#   orrery run --rig i2c-bit-banged.yaml
format: 1

link:
  i2c: {sda: 23, scl: 24} # through a level shifter, with pull-ups on both sides
  # For the kernel's bus /dev/i2c-1 instead:
  # i2c: 1

gpio-chip: pinctrl-rp1 # a Raspberry Pi 5's header; gpiodetect shows the labels

unit:
  model: lcd2041
  address: 0x50 # as the manuals write it; 0x28 on Linux

controls:
  power: # a port of a USB hub, switched by an outside command
    on: [uhubctl, --location, 1-1, --ports, 2, --action, on]
    off: [uhubctl, --location, 1-1, --ports, 2, --action, off]
    timeout: 10s
    settle: 500ms
  override: person

# A Raspberry Pi 5 bench with everything, for a GLK12232-25-SM at TTL levels. The wiring is in
# docs/rigs.md. A Pi's pins do not stand 5 V: every signal needs a level shifter or an optocoupler.
#
#   orrery run --rig raspberry-pi.yaml
format: 1

link:
  # Header pins 8 and 10, with dtparam=uart0=on and the serial login console off. On a Pi 4 or
  # earlier write /dev/serial0, which on a Pi 5 is the debug connector.
  serial: /dev/ttyAMA0
  baud: 19200

unit:
  model: glk12232
  levels: ttl

# Lines are offsets on this chip, which on a Pi are its GPIO numbers, not header pins. Its label
# is pinctrl-bcm2711 on a Pi 4 and pinctrl-bcm2835 before that. Its number varies with the kernel.
gpio-chip: pinctrl-rp1

senses:
  gpo: # an optocoupler across each output pulls its line low while the output is on
    1: {gpio: 5, active: low, pull: up}
    2: {gpio: 6, active: low, pull: up}
  backlight: {gpio: 13, active: low, pull: up} # a phototransistor to ground, under a hood
  screen: person # or a camera: see docs/camera.md

controls:
  # Through the relay's normally closed contact, so that the unit has power while nothing drives
  # the line. The wait lets its supply drain.
  power: {gpio: 17, active: low, settle: 500ms}
  override: {gpio: 27, settle: 20ms} # a relay across pins 5 and 6 of the keypad connector
  memory-lock: {gpio: 22, settle: 20ms} # a changeover relay in place of the solder jumper
  keys: # a relay from a row to a column, named by the letter that the key sends
    A: {gpio: 19}
    B: {gpio: 20}
    G: {gpio: 21}
    P: {gpio: 26}

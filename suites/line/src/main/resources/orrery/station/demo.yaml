# What "orrery station" runs when it is given no slots.
format: 1
name: demo
model: lcd2041
plan: cable
slots:
  A: {emulated: sound}
  B: {emulated: stuck-bit}
  C: {emulated: sound, plan: full, screen: person}
  D: {emulated: sound, plan: full, model: glk12232}
  E: {emulated: "dead-dot:17,3", plan: full, model: lcd2041-legacy, screen: person}
  F: {emulated: mute}

package orrery.suites.conformance;

/** The suites under Maven and in an IDE: on the emulator, or on the rig that -Dorrery.* names. */
class ConformanceTest extends Conformance {}

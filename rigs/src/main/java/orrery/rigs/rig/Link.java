package orrery.rigs.rig;

/** The wire to a module: a {@link SerialLink} or an {@link I2cLink}. Either throws RigFailure. */
public sealed interface Link permits SerialLink, I2cLink {}

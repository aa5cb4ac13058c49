package orrery.rigs.rig;

import java.util.Optional;

/** What a rig can observe besides its link. */
public record Senses(
    Optional<GpoSense> gpo, Optional<BacklightSense> backlight, Optional<ScreenSense> screen) {
  public static final Senses NONE =
      new Senses(Optional.empty(), Optional.empty(), Optional.empty());
}

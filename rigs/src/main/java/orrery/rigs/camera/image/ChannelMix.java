package orrery.rigs.camera.image;

/**
 * A way to make grey of a colour. Luma has the least noise and, in a JPEG, the finest detail. But a
 * coloured backlight often clips one or two channels, and the dots then show best in what is left.
 */
public enum ChannelMix {
  LUMA(0.299f, 0.587f, 0.114f),
  RED(1, 0, 0),
  GREEN(0, 1, 0),
  BLUE(0, 0, 1);

  private final float red;
  private final float green;
  private final float blue;

  ChannelMix(float red, float green, float blue) {
    this.red = red;
    this.green = green;
    this.blue = blue;
  }

  public float grey(byte r, byte g, byte b) {
    return red * (r & 0xFF) + green * (g & 0xFF) + blue * (b & 0xFF);
  }
}

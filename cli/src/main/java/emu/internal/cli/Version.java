package emu.internal.cli;

/** The release number, which the build writes into the jar's manifest. */
final class Version {
  private Version() {}

  static String number() {
    String version = Version.class.getPackage().getImplementationVersion();
    return version == null ? "unreleased" : version;
  }
}

package dev.roamcache.index.registry;

import dev.roamcache.kit.access.Caller;
import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.server.token.DeviceId;

/** One store of one device. */
public record StoreKey(DeviceId device, String store) {
  private static final int LONGEST_NAME = 200;

  /** The caller's store of this name. A device cannot name another's. */
  public static StoreKey of(Caller caller, String store) {
    return new StoreKey(new DeviceId(caller.id()), checked("a store's name", store));
  }

  /** A store that an administrator names. */
  static StoreKey of(String device, String store) {
    return new StoreKey(
        new DeviceId(checked("a device's id", device)), checked("a store's name", store));
  }

  private static String checked(String what, String name) {
    if (name.isEmpty()
        || name.length() > LONGEST_NAME
        || name.codePoints().anyMatch(Character::isISOControl)) {
      throw ErrorCode.INVALID.because(
          what + " must have 1 to " + LONGEST_NAME + " characters and no control characters");
    }
    return name;
  }
}

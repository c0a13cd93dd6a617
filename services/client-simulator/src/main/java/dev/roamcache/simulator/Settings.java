package dev.roamcache.simulator;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.net.URI;
import java.util.Optional;

/** A simulator's settings, which the environment gives as {@code ROAMCACHE_SIMULATOR_*}. */
@ConfigMapping(prefix = "roamcache.simulator")
public interface Settings {
  /** The platform's one URL. */
  URI url();

  /** An administrator's JWT, with which the platform is asked for the devices' tokens. */
  Optional<String> token();

  /** The platform's signing secret, in place of a token. */
  Optional<String> secret();

  /** The audience of tokens signed with the secret. */
  @WithDefault("roamcache")
  String audience();

  /** A built-in scenario's name, or the path of a YAML file. */
  @WithDefault("steady")
  String scenario();

  /** The devices of this pod. */
  @WithDefault("100")
  int devices();

  /** Seconds of load, from when every device has started. */
  @WithDefault("300")
  int duration();

  /** Threads that carry out the devices' calls, and so the most calls under way at once. */
  @WithDefault("32")
  int workers();

  /** How long the check waits for a change to reach any further device by itself. */
  @WithDefault("30")
  int deliverySeconds();

  /** Whether to exit after the final check, with 0 if it passed. A Deployment's pod stays up. */
  @WithDefault("false")
  boolean exit();

  /** Whether to print the status each second, and exit when standard input ends. */
  @WithDefault("false")
  boolean supervised();
}

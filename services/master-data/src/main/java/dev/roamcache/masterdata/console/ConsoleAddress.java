package dev.roamcache.masterdata.console;

import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;

/** Quarkus serves a folder's index page only under an address that ends with a slash. */
@Singleton
final class ConsoleAddress {
  void install(@Observes Router router) {
    router.getWithRegex("/console").handler(request -> request.redirect("/console/"));
  }
}

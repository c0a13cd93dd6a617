package example;

import dev.roamcache.client.Options;
import dev.roamcache.client.Roamcache;
import java.nio.file.Path;
import java.util.UUID;

/** Takes a note while offline, then reconnects and prints everyone's notes. */
public final class Notes {
  private Notes() {}

  /** Takes the note's words. The platform is named by ROAMCACHE_URL and ROAMCACHE_TOKEN. */
  public static void main(String[] words) {
    String url = System.getenv("ROAMCACHE_URL");
    String token = System.getenv("ROAMCACHE_TOKEN");
    if (url == null || token == null || words.length == 0) {
      System.err.println("Set ROAMCACHE_URL and ROAMCACHE_TOKEN, and give the words of a note.");
      System.exit(2);
    }
    try (Roamcache cache = Roamcache.open(Options.of(url, token).file(Path.of("notes.db")))) {
      cache.cache("SELECT * FROM notes");
      cache.disconnect();

      String id = UUID.randomUUID().toString();
      cache.execute("INSERT INTO notes (id, body) VALUES (?, ?)", id, String.join(" ", words));
      System.out.println("Offline, with " + cache.stats().pending() + " note to upload");

      System.out.println("Online again: " + cache.connect());
      cache.query("SELECT body FROM notes ORDER BY body").rows().forEach(System.out::println);
    }
  }
}

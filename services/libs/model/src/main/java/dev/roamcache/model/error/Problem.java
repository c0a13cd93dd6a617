package dev.roamcache.model.error;

/** An RFC 9457 problem: the body of every error response. */
public record Problem(String type, String title, int status, String code, String detail) {
  public static Problem of(Failure failure) {
    String code = failure.code().text();
    return new Problem(
        "urn:roamcache:error:" + code, code, failure.code().status(), code, failure.getMessage());
  }

  public Failure toFailure() {
    return ErrorCode.of(code).because(detail);
  }
}

package dev.roamcache.simulator.device;

import dev.roamcache.client.Transport;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;

/** HTTP for a whole fleet on Vert.x, where an open stream costs a socket and no thread. */
public final class EventLoopTransport implements Transport {
  private static final int CONNECT_MILLIS = 10_000;

  /** As the library's own transport: twice the platform's heartbeat. */
  private static final int SILENCE_SECONDS = 35;

  /** Short, so that it is never the server that closes a pooled connection first. */
  private static final int KEEP_ALIVE_SECONDS = 10;

  private static final int MOST_CALLS = 1024;

  private final Vertx vertx;
  private final HttpClient calls;
  private final HttpClient streams;

  public EventLoopTransport(Vertx vertx, int mostStreams) {
    this.vertx = vertx;
    var options =
        new HttpClientOptions()
            .setConnectTimeout(CONNECT_MILLIS)
            .setReadIdleTimeout(SILENCE_SECONDS)
            .setKeepAliveTimeout(KEEP_ALIVE_SECONDS);
    calls = vertx.createHttpClient(options, new PoolOptions().setHttp1MaxSize(MOST_CALLS));
    streams = vertx.createHttpClient(options, new PoolOptions().setHttp1MaxSize(mostStreams));
  }

  @Override
  public Response send(Request request) throws IOException {
    try {
      return exchange(calls, request, new CompletableFuture<>(), EventLoopTransport::whole).get();
    } catch (ExecutionException e) {
      throw new IOException(e.getMessage(), e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }

  private static Future<Response> whole(HttpClientResponse response) {
    Map<String, String> headers = new HashMap<>();
    response.headers().forEach((name, value) -> headers.put(name.toLowerCase(Locale.ROOT), value));
    return response
        .body()
        .map(body -> new Response(response.statusCode(), headers, body.getBytes()));
  }

  @Override
  public Closeable stream(Request request, Receiver receiver) {
    CompletableFuture<HttpClientRequest> opened = new CompletableFuture<>();
    exchange(
            streams,
            request,
            opened,
            response -> {
              if (response.statusCode() == 200) {
                response.handler(chunk -> receiver.bytes(chunk.getBytes()));
              }
              return response.exceptionHandler(reportedByEnd -> {}).end();
            })
        .whenComplete((end, broken) -> receiver.ended());
    return () -> opened.thenAccept(HttpClientRequest::reset);
  }

  /** Runs on an event loop, so that a body cannot start to arrive before it has a handler. */
  private <T> CompletableFuture<T> exchange(
      HttpClient client,
      Request request,
      CompletableFuture<HttpClientRequest> opened,
      Function<HttpClientResponse, Future<T>> read) {
    var options =
        new RequestOptions()
            .setMethod(HttpMethod.valueOf(request.method()))
            .setAbsoluteURI(request.uri().toString());
    request.headers().forEach(options::putHeader);
    byte[] body = request.body();
    CompletableFuture<T> result = new CompletableFuture<>();
    vertx.runOnContext(
        onLoop ->
            client
                .request(options)
                .compose(
                    call -> {
                      Future<T> answer =
                          call.exceptionHandler(reportedByResponse -> {}).response().compose(read);
                      call.end(Buffer.buffer(body == null ? new byte[0] : body));
                      opened.complete(call);
                      return answer;
                    })
                .onComplete(result::complete, result::completeExceptionally));
    return result;
  }
}

package dev.roamcache.bench.peer;

import dev.roamcache.client.Transport;
import dev.roamcache.client.internal.OkTransport;
import dev.roamcache.launcher.gateway.Dialler;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.URI;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/**
 * The library's own transport, but with plain HTTP streams on one event loop. OkHttp walks all its
 * open streams at every read, so with thousands in a process a benchmark would measure only that.
 */
public final class CrowdTransport implements Transport, AutoCloseable {
  private final EventLoopGroup loop = new NioEventLoopGroup(1);

  @Override
  public Response send(Request request) throws IOException {
    return OkTransport.shared().send(request);
  }

  @Override
  public Closeable stream(Request request, Receiver receiver) {
    URI uri = request.uri();
    if (!uri.getScheme().equals("http")) {
      return OkTransport.shared().stream(request, receiver);
    }
    SocketAddress to =
        InetSocketAddress.createUnresolved(uri.getHost(), uri.getPort() < 0 ? 80 : uri.getPort());
    Channel channel =
        Dialler.dial(loop, to, new HttpClientCodec(), new Relay(request, receiver)).channel();
    channel.closeFuture().addListener(closed -> receiver.ended());
    return channel::close;
  }

  @Override
  public void close() {
    loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
  }

  private static final class Relay extends SimpleChannelInboundHandler<HttpObject> {
    private final Request request;
    private final Receiver receiver;

    Relay(Request request, Receiver receiver) {
      this.request = request;
      this.receiver = receiver;
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
      byte[] body = Objects.requireNonNullElse(request.body(), new byte[0]);
      FullHttpRequest call =
          new DefaultFullHttpRequest(
              HttpVersion.HTTP_1_1,
              HttpMethod.valueOf(request.method()),
              request.uri().getRawPath(),
              Unpooled.wrappedBuffer(body));
      request.headers().forEach(call.headers()::set);
      call.headers().set(HttpHeaderNames.HOST, request.uri().getAuthority());
      HttpUtil.setContentLength(call, body.length);
      context.writeAndFlush(call);
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, HttpObject part) {
      if (part instanceof HttpContent content && context.channel().isOpen()) {
        receiver.bytes(ByteBufUtil.getBytes(content.content()));
      }
      if (part instanceof LastHttpContent
          || (part instanceof HttpResponse response && response.status().code() != 200)) {
        context.close();
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
      context.close();
    }
  }
}

package dev.roamcache.bench.crowd;

import dev.roamcache.bench.BenchContext;
import dev.roamcache.bench.Benchmark;
import dev.roamcache.protocol.error.ErrorCode;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What absent devices, reads by key and open streams cost the client index. Each part has its own
 * platform.
 */
public final class CrowdBenchmark implements Benchmark {
  @Override
  public String name() {
    return "crowd";
  }

  @Override
  public String description() {
    return "latency, write rate, heap and disk with a million absent stores";
  }

  @Override
  public Map<String, Object> run(BenchContext context) throws Exception {
    Map<String, Object> figures = new LinkedHashMap<>();
    for (String part : context.setting("parts", "stores").split(",", -1)) {
      figures.put(
          part,
          switch (part) {
            case "stores" -> ManyStores.measure(context);
            case "keys" -> KeyReaders.measure(context);
            case "replicas" -> TwoReplicas.measure(context);
            default ->
                throw ErrorCode.INVALID.because(
                    "parts may list stores, keys and replicas, not " + part);
          });
    }
    return figures;
  }
}

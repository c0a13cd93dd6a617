package dev.roamcache.helm;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.marcnuri.helm.Helm;
import com.marcnuri.helm.Release;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UpgradeTest {
  private static final String SECRET = "roamcache-generated";

  private final Helm helm = new Helm(Chart.FOLDER);

  @Test
  void generatedSecretsSurviveAnUpgradeAndAReinstallation(@TempDir Path folder) throws IOException {
    try (MockApiServer cluster = new MockApiServer()) {
      Path config = cluster.writeKubeConfig(folder.resolve("kubeconfig"));
      assertThat(install(config).getOutput())
          .contains("deploy/roamcache-master-data -- admin-token");
      JsonNode first = cluster.secretData(SECRET);
      assertThat(first.get("auth-secret").binaryValue()).hasSize(48);
      assertThat(first.get("postgresql-password")).isNotEqualTo(first.get("auth-secret"));

      Release upgraded =
          helm.upgrade()
              .withName("roamcache")
              .withNamespace("default")
              .withKubeConfig(config)
              .disableOpenApiValidation()
              .set("commonLabels.stage", "second")
              .call();
      assertThat(upgraded.getRevision()).isEqualTo("2");
      assertThat(cluster.secretData(SECRET)).isEqualTo(first);

      Helm.uninstall("roamcache").withNamespace("default").withKubeConfig(config).call();
      install(config);
      assertThat(cluster.secretData(SECRET)).isEqualTo(first);
    }
  }

  @Test
  void eachInstallationGetsItsOwnSecrets() throws IOException {
    assertThat(Chart.trial().render().get("Secret", SECRET))
        .isNotEqualTo(Chart.trial().render().get("Secret", SECRET));
  }

  private Release install(Path config) {
    return helm.install()
        .withName("roamcache")
        .withNamespace("default")
        .withKubeConfig(config)
        .disableOpenApiValidation()
        .call();
  }
}

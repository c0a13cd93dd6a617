package dev.roamcache.simulator.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.roamcache.simulator.device.Ledger.Discrepancy;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LedgerTest {
  private final Ledger ledger = new Ledger();

  /** Marks 10 and 200 commit, one of them heard of before its call returned; 3000 aborts. */
  @BeforeEach
  void record() {
    ledger.accepted(1, 10);
    ledger.decided(2, true);
    ledger.accepted(2, 200);
    ledger.accepted(3, 3000);
    ledger.decided(1, true);
    ledger.decided(3, false);
  }

  @Test
  void aTallyOfExactlyTheCommittedTransactionsAgrees() {
    assertThat(ledger.against(2, 210)).isEqualTo(new Discrepancy(0, 0));
  }

  @Test
  void aMissingOrRepeatedTransactionShowsEvenWhereTheyCancel() {
    assertThat(ledger.against(1, 10)).isEqualTo(new Discrepancy(1, 0));
    assertThat(ledger.against(3, 220)).isEqualTo(new Discrepancy(0, 1));
    assertThat(ledger.against(2, 20)).isEqualTo(new Discrepancy(1, 1));
  }

  @Test
  void aTransactionThatIsNeverDecidedIsLost() {
    ledger.accepted(4, 5);

    assertThat(ledger.against(2, 210)).isEqualTo(new Discrepancy(1, 0));
  }
}

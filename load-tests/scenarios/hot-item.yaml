version: 1
description: The fleet reads a few prices from a broadcast channel while the master keeps changing them.
pace: {thinkSeconds: 1, maxOperationsPerSecond: 200}
mix: {slice: 5, key: 0, document: 0, price: 94, write: 1}
skew: 1.6
consistency: weak
master: {taskWritesPerSecond: 1, priceWritesPerSecond: 10, documentWritesPerSecond: 0}
channel: {share: 1}

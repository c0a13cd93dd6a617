version: 1
description: Hours of moderate load on every path, to show leaks, growing queues and a growing slot.
pace: {thinkSeconds: 10, maxOperationsPerSecond: 50}
channel: {share: 0.25}
hoarding: {share: 0.25}
link: {share: 0.5, onlineSeconds: 600, offlineSeconds: 120}

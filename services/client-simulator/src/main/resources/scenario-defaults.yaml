# What a scenario gets for each setting that it leaves out.
version: 1
description: ""
data: {regions: 200, devicesPerRegion: 10, tasksPerRegion: 20, prices: 1000, documents: 2000}
pace: {thinkSeconds: 2, maxOperationsPerSecond: 100}
mix: {slice: 35, key: 25, document: 15, price: 15, write: 10}
skew: 1.0
consistency: auto
conflicts: semantic
maxStreams: 15000
master: {taskWritesPerSecond: 5, priceWritesPerSecond: 2, documentWritesPerSecond: 1}
channel: {share: 0, periodMillis: 1000}
hoarding: {share: 0, budget: 8k}
link: {share: 0, onlineSeconds: 20, offlineSeconds: 10, sudden: 0.5, together: false}

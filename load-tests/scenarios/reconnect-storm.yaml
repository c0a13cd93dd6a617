version: 1
description: The whole fleet drops at one instant, writes offline, and returns at one instant.
mix: {slice: 30, key: 30, document: 0, price: 0, write: 40}
master: {taskWritesPerSecond: 20, priceWritesPerSecond: 0, documentWritesPerSecond: 0}
link: {share: 1, onlineSeconds: 30, offlineSeconds: 15, sudden: 1, together: true}

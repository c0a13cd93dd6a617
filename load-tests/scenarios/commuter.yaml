version: 1
description: Every device keeps losing its link, mostly without warning, and works on through the gaps.
mix: {slice: 25, key: 15, document: 35, price: 0, write: 25}
skew: 1.4
conflicts: column
master: {priceWritesPerSecond: 0}
hoarding: {share: 1}
link: {share: 1, onlineSeconds: 15, offlineSeconds: 15, sudden: 0.8}

version: 1
description: A working day with a little of everything. Most devices stay connected.
channel: {share: 0.05, periodMillis: 2000}
hoarding: {share: 0.1}
link: {share: 0.2}

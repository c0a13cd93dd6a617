apiVersion: v2
name: roamcache
description: Keeps part of a PostgreSQL database on each of many mobile devices.
type: application
version: 0.1.0
appVersion: "0.1.0"
keywords: [postgresql, kafka, sync, offline, mobile]
annotations:
  licenses: Apache-2.0

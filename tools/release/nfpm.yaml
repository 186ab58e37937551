# The configuration of the .deb. deb.go sets the variables, and adds the list of files.
name: hawk
version: ${VERSION}
arch: ${ARCH}
section: web
priority: optional
maintainer: ${MAINTAINER}
description: |-
  ${SUMMARY}
  HAWK is a small, statically typed language for turning web pages into data.
  It reads files, folders, URLs and WARC archives, and writes JSON, CSV or text.
recommends: [ca-certificates] # for https
suggests: [chromium] # for --render
contents:

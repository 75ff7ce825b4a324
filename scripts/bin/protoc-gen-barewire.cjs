#!/usr/bin/env node
require("./launch.cjs")("protoc-gen-barewire.cjs");

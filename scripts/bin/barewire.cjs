#!/usr/bin/env node
require("./launch.cjs")("barewire.cjs");

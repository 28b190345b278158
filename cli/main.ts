#!/usr/bin/env node
import { Command } from "commander";
import { description, version } from "@/package.json";
import { addOperatorCommands } from "./operator";
import { runProgram } from "./output";

const program = new Command("carrel").description(description).version(version);
addOperatorCommands(program);
await runProgram(program);

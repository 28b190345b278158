#!/usr/bin/env node
import { setFlagsFromString } from "node:v8";
import { Command } from "commander";
import { description, version } from "@/package.json";
import { addCommentCommands } from "./comments";
import { addDatasetCommands } from "./datasets";
import { addEnvelopeCommands } from "./envelopes";
import { addGrantCommands } from "./grants";
import { addJournalCommands } from "./journal";
import { addMemberCommands } from "./members";
import { addModelCommands } from "./models";
import { addOperatorCommands } from "./operator";
import { runProgram } from "./output";
import { addOwnerKeyCommands } from "./owner-key-commands";
import { addRequestCommands } from "./requests";
import { addRoomCommands } from "./rooms";
import { addRunCommands } from "./runs";
import { WASM_BUDGET_FLAG } from "./wasm-budget";

setFlagsFromString(WASM_BUDGET_FLAG);

const program = new Command("carrel").description(description).version(version);
addOperatorCommands(program);
addDatasetCommands(program);
addGrantCommands(program);
addEnvelopeCommands(program);
addOwnerKeyCommands(program);
addRequestCommands(program);
addRoomCommands(program);
addRunCommands(program);
addCommentCommands(program);
addModelCommands(program);
addMemberCommands(program);
addJournalCommands(program);
await runProgram(program);

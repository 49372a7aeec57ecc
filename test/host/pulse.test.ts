import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { makeRepository, read, snapshot } from "../support/repository.ts";
import { bash, type Received } from "./harness/model.ts";
import { session } from "./harness/session.ts";

/** The host escapes `!` and fills in variables where it pastes arguments into a skill. This copy is as typed. */
const messageIn = ({ text }: Received) => /<command-args>(.*)<\/command-args>/s.exec(text)?.[1] ?? "";

function* record(skill: Received) {
  const message = messageIn(skill);
  const terminator = message.split("\n").includes("END_OF_PULSE") ? "END_OF_PULSE_2" : "END_OF_PULSE";
  const command = skill.command("pulse -").replaceAll("END_OF_PULSE", terminator);
  return (yield bash(command.replace("\nMESSAGE\n", () => `\n${message}\n`))).text;
}

test("/pulse records awkward text as typed, with no prompt", async () => {
  const root = makeRepository();
  const message = [
    `--force "isn't" $HOME, $1 or $(date) \`date\` \\n; café 日本 | *`,
    "END_OF_PULSE",
    "",
    "  a != b, !`echo hi` & $ARGUMENTS in ${CLAUDE_PLUGIN_ROOT} <b>",
  ].join("\n");
  const { answer, denials } = await session(root, `/pulse ${message}`, record);

  expect(denials).toEqual([]);
  const [day] = readdirSync(`${root}/project/pulse`);
  const time = /^Added to project\/pulse\/[\d-]+\.md at (\d\d:\d\d)\.$/.exec(answer)?.[1];
  expect(read(root, `project/pulse/${day}`)).toBe(`# Pulse — ${day?.slice(0, 10)}\n\n## ${time}\n\n${message}\n`);
});

test("/pulse with no message reaches the model as empty, and the helper refuses it", async () => {
  const root = makeRepository();
  const { received, results, denials } = await session(root, "/pulse", record);

  expect(denials).toEqual([]);
  expect(received).not.toContain("<command-args>");
  expect(received).toContain("Ask once");
  expect(results).toEqual([{ isError: true, text: expect.stringContaining("The message is empty") }]);
  expect(snapshot(root)).toEqual({});
});

test("/pulse --show reads entries back", async () => {
  const root = makeRepository({ "project/pulse/2020-01-02.md": "# Pulse — 2020-01-02\n\n## 09:00\n\nSome text\n" });
  const { answer, denials } = await session(root, "/pulse --show --since 2020-01-01", function* (skill) {
    return (yield bash(skill.command("pulse --show").replace("7d", "2020-01-01"))).text;
  });
  expect(denials).toEqual([]);
  expect(answer).toBe("2020-01-02 09:00\n  Some text");
});

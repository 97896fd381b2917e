"""Runs the steps of action.yml as GitHub's runner would. Other people's actions are replaced by stand-ins."""

import json
import re
import shutil
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

ACTION = Path(__file__).resolve().parents[2]
Context = dict[str, Any]


@dataclass
class Annotation:
    level: str
    properties: dict[str, str]
    message: str


@dataclass
class Job:
    """All that a user would see of one run."""

    passed: bool = True
    log: str = ""
    summary: str = ""
    annotations: list[Annotation] = field(default_factory=list)
    uploads: list[Any] = field(default_factory=list)
    outputs: dict[str, str] = field(default_factory=dict)
    steps_run: list[str] = field(default_factory=list)

    def files_with(self, level: str) -> list[str]:
        return [a.properties["file"] for a in self.annotations if a.level == level and "file" in a.properties]

    def notices(self) -> str:
        """The annotations that are about the job and not about a file."""
        return "\n".join(a.message for a in self.annotations if "file" not in a.properties)


@dataclass
class Runner:
    workspace: Path
    temp: Path
    cache: Path
    github: Context
    environment: dict[str, str]
    may_upload: bool = True

    def run(self, inputs: dict[str, str]) -> Job:
        action = yaml.safe_load((ACTION / "action.yml").read_text())
        assert inputs.keys() <= action["inputs"].keys(), inputs
        context: Context = {"github": self.github, "steps": {}}
        context["inputs"] = {name: expand(spec["default"], context) for name, spec in action["inputs"].items()} | inputs
        job = Job()
        for step in action["runs"]["steps"]:
            outcome, outputs = "skipped", dict[str, str]()
            if job.passed and holds(step.get("if"), context):
                job.steps_run.append(step["name"])
                perform = self.script if "run" in step else self.stand_in
                outcome = "success" if perform(step, context, job, outputs) else "failure"
                job.passed = outcome == "success" or step.get("continue-on-error", False)
            context["steps"][step.get("id")] = {"outcome": outcome, "outputs": outputs}
        job.outputs = {name: expand(spec["value"], context) for name, spec in action["outputs"].items()}
        return job

    def script(self, step: Context, context: Context, job: Job, outputs: dict[str, str]) -> bool:
        assert step["shell"] == "bash" and "${{" not in step["run"], step
        output_file, summary_file = self.temp / "output", self.temp / "summary"
        output_file.write_text("")
        summary_file.write_text("")
        environment = self.environment | {
            "GITHUB_ACTION_PATH": str(ACTION),
            "GITHUB_OUTPUT": str(output_file),
            "GITHUB_STEP_SUMMARY": str(summary_file),
            "RUNNER_TEMP": str(self.temp),
            "RUNNER_OS": "Linux",
            "RUNNER_ARCH": "X64",
        }
        for name in ["event_name", "ref", "sha", "base_ref", "repository", "server_url", "api_url"]:
            environment[f"GITHUB_{name.upper()}"] = self.github.get(name, "")
        environment |= {name: expand(value, context) for name, value in step.get("env", {}).items()}
        process = subprocess.run(
            ["bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", step["run"]],
            cwd=self.workspace / expand(step.get("working-directory", "."), context),
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            check=False,
        )
        job.log += process.stdout
        job.annotations += commands_in(process.stdout)
        job.summary += summary_file.read_text()
        for line in output_file.read_text().splitlines():
            name, outputs[name] = line.split("=", 1)
        return process.returncode == 0

    def stand_in(self, step: Context, context: Context, job: Job, outputs: dict[str, str]) -> bool:
        given = {name: expand(value, context) for name, value in step["with"].items()}
        match step["uses"].split("@")[0]:
            case "actions/cache/restore":
                if (self.cache / given["key"]).exists():
                    Path(given["path"]).parent.mkdir(parents=True, exist_ok=True)
                    shutil.copy(self.cache / given["key"], given["path"])
                    outputs["cache-hit"] = "true"
            case "actions/cache/save":
                shutil.copy(given["path"], self.cache / given["key"])
            case "github/codeql-action/upload-sarif":
                assert given["category"] and (Path(given["checkout_path"]) / ".git").exists(), given
                if not self.may_upload:
                    return False
                job.uploads.append(json.loads(Path(given["sarif_file"]).read_text()))
            case unknown:
                raise AssertionError(f"no stand-in for {unknown}")
        return True


def value_of(term: str, context: Context) -> str:
    if term.startswith("'"):
        return term.strip("'")
    assert re.fullmatch(r"(github|inputs|steps)(\.[\w-]+)+", term), f"unsupported expression: {term}"
    value: Any = context
    for key in term.split("."):
        value = value.get(key) if isinstance(value, dict) else None
    return "" if value is None else value if isinstance(value, str) else json.dumps(value)


def expand(text: str, context: Context) -> str:
    return re.sub(r"\$\{\{ (.*?) \}\}", lambda found: value_of(found[1], context), text)


def holds(condition: str | None, context: Context) -> bool:
    def compares(comparison: str) -> bool:
        left, operator, right = comparison.split()
        return (value_of(left, context) == value_of(right, context)) == {"==": True, "!=": False}[operator]

    return condition is None or all(map(compares, condition.split("&&")))


def commands_in(log: str) -> list[Annotation]:
    """Every line that the runner would obey, in the present syntax or the older one."""
    commands, resume = [], None
    for line in re.split(r"[\r\n]", log):
        found = re.match(r"\s*::([\w-]+) ?(.*?)::(.*)", line) or re.search(r"##\[([\w-]+) ?(.*?)\](.*)", line)
        if not found:
            continue
        name, properties, message = found.groups()
        if resume:
            resume = None if name == resume else resume
        elif name == "stop-commands":
            resume = message
        else:
            pairs = (pair.split("=", 1) for pair in properties.split(",") if pair)
            commands.append(Annotation(name, {key: unescape(value) for key, value in pairs}, unescape(message)))
    assert resume is None, f"commands were never resumed:\n{log}"
    return commands


def unescape(text: str) -> str:
    return re.sub("%(0D|0A|3A|2C|25)", lambda found: chr(int(found[1], 16)), text)

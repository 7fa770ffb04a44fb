"""Reads files with Pricing4TS, the parser of the format's authors."""

import json
import subprocess
import sys
from pathlib import Path

_NODE = Path(sys.executable).with_name("node")
_FRONTEND = Path(__file__).parents[3] / "frontend"
_SCRIPT = """
const { retrievePricingFromYaml } = require("pricing4ts");
console.log = () => {}; // it prints advice, which would spoil the reply
const read = (text) => {
  try {
    return retrievePricingFromYaml(text);
  } catch (error) {
    return { error: error.message };
  }
};
const texts = JSON.parse(require("node:fs").readFileSync(0, "utf8"));
process.stdout.write(JSON.stringify(texts.map(read)));
"""


def parsed(texts):
    """By the names in `texts`, each pricing as it was understood, or else its `error`."""
    done = subprocess.run(
        [_NODE, "--input-type=commonjs", "--eval", _SCRIPT],
        input=json.dumps(list(texts.values())).encode(),
        stdout=subprocess.PIPE,
        cwd=_FRONTEND,
        check=True,
    )
    return dict(zip(texts, json.loads(done.stdout), strict=True))


def errors(pricings):
    return {name: pricing["error"] for name, pricing in pricings.items() if "error" in pricing}

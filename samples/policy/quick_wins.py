"""Repairs that bring power back at once go first, the most customers for each hour of work ahead."""

import json
import sys

for line in sys.stdin:
    jobs = json.loads(line)["jobs"]
    ready = [job for job in jobs if job["upstream"] is None]
    ready.sort(key=lambda job: job["customers"] / job["hours_left"], reverse=True)
    print(json.dumps({"order": [job["id"] for job in ready]}), flush=True)

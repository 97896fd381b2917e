#!/usr/bin/env bash
# Fails the job if the check did, now that its reports are out.

# shellcheck source=action/common.sh
source "$GITHUB_ACTION_PATH/action/common.sh"

if [[ $UPLOAD_OUTCOME == failure ]]; then
    warn "Code scanning refused the upload. It needs 'security-events: write', and in a private repository 'actions: read' and Code Security. To do without it, set 'upload-sarif: false'."
fi
if [[ $FAILED == true ]]; then
    echo "fixonce found problems: see the annotations and the job summary."
    exit 1
fi

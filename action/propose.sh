#!/usr/bin/env bash
# Opens one pull request for each rule that the pushed fixes teach. A rule has one branch, which is never rewritten.
# Whatever stands in the way, the rule goes to the job summary and the job goes on.

# shellcheck source=action/common.sh
source "$GITHUB_ACTION_PATH/action/common.sh"

[[ $RULES_REPOSITORY =~ ^[A-Za-z0-9_.-]+/[A-Za-z0-9_.-]+$ ]] ||
    fail "The input 'rules-repository' takes OWNER/NAME, not '$RULES_REPOSITORY'."
work=$(scratch_folder)
clone=$work/clone

learn() {
    "$FIXONCE" learn "$RANGE" --out "$work/rules" --format json >"$work/learnt.json" &&
        "$FIXONCE" action describe "$work/learnt.json" --out "$work/proposals" \
            --repository-url "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
}

clone_rules() {
    git clone --quiet --depth=1 --filter=blob:none --sparse "$GITHUB_SERVER_URL/$RULES_REPOSITORY" "$clone" &&
        git -C "$clone" sparse-checkout set rules &&
        base_branch=$(git -C "$clone" symbolic-ref --short HEAD) &&
        git -C "$clone" checkout --quiet --detach
}

# pulls QUERY [CURL_ARGUMENT...]: calls the API, and sets `address` to that of the first pull request in the answer.
pulls() {
    local status
    status=$(printf 'Authorization: Bearer %s\n' "$RULES_TOKEN" |
        curl --silent --show-error --max-time 60 --header @- --header 'Accept: application/vnd.github+json' \
            --output "$work/answer.json" --write-out '%{http_code}' "${@:2}" \
            "$GITHUB_API_URL/repos/$RULES_REPOSITORY/pulls$1") || return 1
    if [[ $status != 2* ]]; then
        echo "GitHub answered $status:"
        cat "$work/answer.json"
        return 1
    fi
    address=$(grep -o '"html_url": *"[^"]*/pull/[0-9]*"' "$work/answer.json" | sed -n 1p | cut -d '"' -f 4) || address=''
}

# commit_rule PROPOSAL_FOLDER: accepts the rule in the clone, so that merging the pull request turns it on.
commit_rule() (
    cd "$clone" &&
        git checkout --quiet --force --detach "origin/$base_branch" &&
        git clean --quiet --force -d &&
        mkdir -p rules/proposed &&
        cp "$1/rule.toml" "rules/proposed/$(cat "$1/id").toml" &&
        "$FIXONCE" rules accept -- "$(cat "$1/id")" &&
        git add --all --force rules &&
        git -c user.name='github-actions[bot]' -c user.email='41898282+github-actions[bot]@users.noreply.github.com' \
            commit --quiet --no-verify --no-gpg-sign --file "$1/message"
)

# open_pull_request PROPOSAL_FOLDER: sets `outcome` to what happened, or to what stood in the way.
open_pull_request() {
    local branch
    branch=fixonce/$(basename "$1")
    outcome="the token cannot read $RULES_REPOSITORY and its pull requests"
    [[ -n $base_branch ]] && pulls "?state=all&head=${RULES_REPOSITORY%%/*}:$branch" || return 1
    if [[ -n $address ]]; then
        outcome="was proposed before, in $address"
        return
    fi
    if ! git -C "$clone" ls-remote --exit-code origin "refs/heads/$branch" >/dev/null; then
        outcome="$RULES_REPOSITORY does not take it as a new rule or version; the log says why"
        commit_rule "$1" || return 1
        outcome="its branch was refused. The token needs 'contents: write'"
        git -C "$clone" push --quiet origin "HEAD:refs/heads/$branch" || return 1
    fi
    outcome="GitHub refused it for the branch $branch. The token needs 'pull-requests: write', and the job's own token"
    outcome+=" also the setting 'Allow GitHub Actions to create and approve pull requests'"
    "$FIXONCE" action request "$1" --head "$branch" --base "$base_branch" >"$work/request.json" &&
        pulls '' --header 'Content-Type: application/json' --data-binary "@$work/request.json" || return 1
    outcome="is proposed in $address"
}

authorise_git "$TOKEN"
if ! verbatim learn; then
    warn "fixonce could not learn from the pushed commits; the log says why."
    exit
fi
[[ -d $work/proposals ]] || exit 0

authorise_git "$RULES_TOKEN"
verbatim clone_rules || base_branch=''
summarise '## Rules learnt from this push'
for proposal in "$work"/proposals/*; do
    if verbatim open_pull_request "$proposal"; then
        summarise "The rule \`$(cat "$proposal/id")\` $outcome"
    else
        warn "No pull request was opened for the rule \`$(cat "$proposal/id")\`: $outcome."
        # GitHub drops a summary above 1 MiB.
        if (($(wc -c <"$GITHUB_STEP_SUMMARY") < 800000)); then cat "$proposal/body.md" >>"$GITHUB_STEP_SUMMARY"; fi
    fi
done

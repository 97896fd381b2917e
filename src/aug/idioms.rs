//! Conventions that hold across Java libraries: what assertions establish, what emptiness tests mean, what
//! releases a resource. They go by name, since any project may have its own `checkNotNull`.

use super::flow::{CallStep, Operand, ValueId};
use crate::java;
use crate::java::ir::{CONSTRUCTOR, Callee, Dispatch, Type};

pub enum Precondition {
    Is(ValueId, bool),
    Equal(ValueId, ValueId),
    NotNull(ValueId),
}

/// What is known once this call has returned.
pub(super) fn precondition(callee: &Callee, arguments: &[Operand]) -> Option<Precondition> {
    // The message comes first in some libraries and last in others.
    let subject = || arguments.iter().find(|argument| !argument.ty.is("java.lang.String")).or(arguments.first());
    let condition =
        || subject().filter(|it| it.ty.name().is_none() || it.ty.is("boolean") || it.ty.is("java.lang.Boolean"));
    let is_static = callee.dispatch == Dispatch::Static;
    match callee.name.as_str() {
        "requireNonNull" | "checkNotNull" | "verifyNotNull" => Some(Precondition::NotNull(arguments.first()?.value)),
        "assertNotNull" | "assumeNotNull" => Some(Precondition::NotNull(subject()?.value)),
        "notNull" if is_static => Some(Precondition::NotNull(subject()?.value)),
        "checkArgument" | "checkState" | "assertTrue" | "assumeTrue" => {
            Some(Precondition::Is(condition()?.value, true))
        }
        "isTrue" | "state" | "validState" | "verify" | "check" | "require" | "ensure" => {
            let condition = condition().filter(|it| it.ty.name().is_some() && (is_static || callee.in_file.is_some()));
            Some(Precondition::Is(condition?.value, true))
        }
        "assertFalse" | "assumeFalse" => Some(Precondition::Is(condition()?.value, false)),
        "assertEquals" => match arguments {
            [left, right] => Some(Precondition::Equal(left.value, right.value)),
            [message, left, right] if message.ty.is("java.lang.String") => {
                Some(Precondition::Equal(left.value, right.value))
            }
            [left, right, _] => Some(Precondition::Equal(left.value, right.value)),
            _ => None,
        },
        _ => None,
    }
}

pub(super) fn never_returns(callee: &Callee) -> bool {
    callee.name == "exit" && callee.owner.is("java.lang.System")
}

/// A static method of the JDK that, by its name, makes an object.
pub(super) fn is_jdk_factory(callee: &Callee) -> bool {
    callee.dispatch == Dispatch::Static
        && starts_with_word(&callee.name, &["create", "new", "of", "open", "valueOf"])
        && java::is_jdk_type(&callee.owner)
}

/// A builder's methods hand back the builder, so that calls can be chained.
pub(super) fn returns_itself(receiver: &Type, result: &Type) -> bool {
    receiver == result && receiver.name().is_some_and(|name| name.ends_with("Builder") || name.ends_with("Editor"))
}

/// Whether one test says yes exactly when the other says no.
pub fn are_opposites(a: &str, b: &str) -> bool {
    let pairs = [
        ("isOpen", "isClosed"),
        ("isConnected", "isDisconnected"),
        ("isEnabled", "isDisabled"),
        ("isValid", "isInvalid"),
        ("isRunning", "isStopped"),
        ("isPresent", "isAbsent"),
        ("isSuccess", "isFailure"),
        ("isOk", "isError"),
        ("exists", "notExists"),
    ];
    pairs.contains(&(a, b)) || pairs.contains(&(b, a))
}

/// A test, by its name, of whether a look-up with the same key would find something.
pub fn asks_for_key(name: &str) -> bool {
    starts_with_word(name, &["contains", "has", "exists", "is", "knows"])
}

/// A call that, by its name, runs a lambda on another thread or at another time.
pub(super) fn runs_later(callee: &Callee) -> bool {
    let class = callee.owner.simple_name().unwrap_or_default();
    callee.owner.is("java.lang.Thread")
        || ["Async", "Listener"].iter().any(|ending| callee.name.ends_with(ending))
        || starts_with_word(&callee.name, &["submit", "schedule", "invokeLater", "runLater", "post", "runOnUiThread"])
        || (callee.name == "execute" && (class.contains("Executor") || class.ends_with("Pool")))
}

/// A stage that passes each element of a stream on as soon as it gets it.
pub(super) fn is_lazy_stage(callee: &Callee) -> bool {
    callee.owner.is("java.util.stream.Stream") && matches!(callee.name.as_str(), "filter" | "map" | "peek" | "distinct")
}

/// A stage of a stream whose lambda gets each element, and which is no `filter`.
pub(super) fn sees_each_element(callee: &Callee) -> bool {
    callee.owner.is("java.util.stream.Stream")
        && starts_with_word(&callee.name, &["map", "flatMap", "forEach", "peek", "anyMatch", "allMatch", "noneMatch"])
}

/// A call that, by its name, runs a lambda in order to see it throw.
pub(super) fn expects_failure(name: &str) -> bool {
    starts_with_word(name, &["assertThrows", "expectThrows", "assertThatThrownBy", "isThrownBy", "catchThrowable"])
}

/// A method that, by its name, gives another object each time, or one that may be collected in between.
pub(super) fn gives_anew(callee: &Callee) -> bool {
    let name = callee.name.as_str();
    matches!(name, "readLine" | "take" | "pop" | "dequeue" | "receive" | "matcher" | "edit")
        || starts_with_word(name, &["poll", "create", "begin"])
        || callee.owner.name().is_some_and(|owner| owner.starts_with("java.lang.ref."))
}

/// A method that, by its name, moves on to the next element.
pub fn takes_an_element(name: &str) -> bool {
    starts_with_word(name, &["next", "previous", "take", "poll", "pop", "read", "dequeue"])
}

/// Verbs that begin something, with those that end it. The first `STATES` of them switch a state; the others nest.
const PAIRS: [(&[&str], &[&str]); 7] = [
    (&["begin", "start"], &["commit", "rollback", "end", "stop", "finish", "abort"]),
    (&["lock", "tryLock", "acquire", "retain", "reserve"], &["unlock", "release"]),
    (&["open", "connect"], &["close", "disconnect"]),
    (&["register", "subscribe", "attach", "bind"], &["unregister", "deregister", "unsubscribe", "detach", "unbind"]),
    (&["push", "enter", "save"], &["pop", "exit", "leave", "restore"]),
    (&["pause", "suspend", "disable"], &["resume", "enable"]),
    (&["add", "set", "put"], &["remove", "clear"]),
];
const STATES: usize = 3;

pub fn begins_what_ends_with(first: &str, last: &str) -> bool {
    PAIRS.iter().any(|(begin, end)| starts_with_word(first, begin) && starts_with_word(last, end))
}

/// Whether, after `last`, the object is no longer in the state that `first` put it in.
pub fn ends_the_state_of(last: &str, first: &str) -> bool {
    let [first, last] = [first, last].map(|name| name.trim_end_matches("Transaction"));
    PAIRS[..STATES].iter().any(|(begin, end)| begin.contains(&first) && end.contains(&last))
}

/// A method that, by its name, sets something going.
pub fn begins_a_state(name: &str) -> bool {
    PAIRS[..STATES].iter().any(|(begin, _)| begin.contains(&name)) || matches!(name, "init" | "initialize" | "launch")
}

pub fn switches_a_state(name: &str) -> bool {
    begins_a_state(name) || PAIRS[..STATES].iter().any(|(_, end)| end.contains(&name))
}

/// A test that, by its name, holds for its number and for every lower one.
pub fn asks_for_minimum(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    ["atleast", "ornewer", "orlater", "orhigher", "orabove", "minversion"].iter().any(|word| name.contains(word))
}

/// A test that, by its name, may be about what a platform or release offers.
pub fn may_ask_for_version(name: &str) -> bool {
    let words = ["version", "api", "sdk", "level", "support", "available", "since", "newer", "older", "legacy"];
    asks_for_minimum(name)
        || starts_with_word(name, &["has", "can"])
        || name.contains(char::is_numeric)
        || words.iter().any(|word| name.to_ascii_lowercase().contains(word))
}

/// A method after which, by its name, earlier answers about the object no longer hold.
pub fn discards_state(name: &str) -> bool {
    let emptying = ["reset", "clear", "removeIf", "removeAll", "retainAll"];
    emptying.contains(&name) || matches!(name, "close" | "disconnect" | "shutdown" | "dispose")
}

/// A method after which, by its name, the object can no longer be set up or filled.
pub fn is_irrevocable(name: &str) -> bool {
    matches!(name, "seal" | "sign" | "freeze" | "begin" | "start" | "connect" | "finish") || ends_life(name)
}

/// A method after which, by its name, the object is of no more use.
pub fn ends_life(name: &str) -> bool {
    matches!(name, "close" | "shutdown" | "dispose" | "destroy" | "recycle")
}

/// Whether `later` takes the object back to where it was before `earlier`.
pub fn reverts(later: &str, earlier: &str) -> bool {
    matches!(later, "reset" | "reopen" | "restart")
        || later.strip_prefix("un") == Some(earlier)
        || ends_the_state_of(later, earlier)
        || ends_the_state_of(earlier, later)
}

/// Whether `name` is one of these words, or starts with one in camel case.
pub fn starts_with_word(name: &str, words: &[&str]) -> bool {
    words.iter().any(|word| name.strip_prefix(word).is_some_and(|rest| !rest.starts_with(char::is_lowercase)))
}

/// A method that, by its name, changes nothing.
pub fn only_asks(name: &str) -> bool {
    starts_with_word(name, &["get", "is", "has", "can", "contains", "to", "size", "length", "count", "name", "equals"])
}

/// A method that, by its name, throws.
pub fn aborts(name: &str) -> bool {
    starts_with_word(name, &["throw", "rethrow", "fail", "abort", "raise", "fatal", "die", "panic", "exit", "halt"])
}

/// A method that, by its name, throws unless its argument is in order.
pub fn vouches(name: &str) -> bool {
    starts_with_word(name, &["assert", "check", "require", "ensure", "validate", "verify"])
}

/// A method that, by its name, closes its argument.
pub fn releases(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    ["close", "release", "dispose", "cleanup", "shutdown", "unlock"].iter().any(|word| name.contains(word))
}

/// A method of the JDK that, by its name, holds on to its argument.
pub fn stores(name: &str) -> bool {
    let words = [
        "add",
        "put",
        "set",
        "push",
        "offer",
        "of",
        "as",
        "singleton",
        "register",
        "attach",
        "complete",
        "completed",
        "accept",
        "apply",
        "invoke",
        "submit",
        "execute",
        "compare",
        "newInstance",
        "entry",
        "merge",
        "replace",
        "insert",
    ];
    starts_with_word(name, &words)
}

/// A method that, by its name, puts data into a stream.
pub fn writes(name: &str) -> bool {
    starts_with_word(name, &["write", "print", "println", "printf", "append", "newLine"])
}

/// A method that, by its name, gives its argument back in another form.
pub(super) fn decodes(name: &str) -> bool {
    starts_with_word(name, &["decode", "parseHex", "parseBase64", "fromHex", "hexTo", "copyOf"])
}

/// Whether calling `actual` does what calling `wanted` would.
pub fn does_the_work_of(actual: &str, wanted: &str) -> bool {
    actual == wanted || matches!((actual, wanted), ("close", "flush") | ("lockInterruptibly", "lock"))
}

/// Methods that give a number of elements.
pub(super) fn is_size(name: &str) -> bool {
    matches!(name, "size" | "length")
}

/// A method that tells how many elements there are, or whether there are any.
pub fn asks_for_size(name: &str) -> bool {
    is_size(name) || result_when_empty(name).is_some()
}

/// The operand that a call's result is a view or a copy of: one is empty exactly when the other is.
pub(super) fn viewed_by(call: &CallStep) -> Option<ValueId> {
    let operand = match (call.callee.name.as_str(), call.arguments.as_slice()) {
        ("keySet" | "values" | "entrySet" | "stream" | "parallelStream" | "toList" | "toCharArray", [])
        | ("sorted" | "distinct" | "boxed" | "peek" | "findFirst" | "findAny" | "average", _)
        | ("map" | "mapToInt" | "mapToLong" | "mapToDouble" | "mapToObj" | "min" | "max" | "reduce", [] | [_]) => {
            call.receiver.as_ref()
        }
        ("collect", [_]) => call.receiver.as_ref(),
        ("stream" | "asList" | "copyOf" | "unmodifiableList", [source]) => Some(source),
        (CONSTRUCTOR, [source]) if is_collection(&call.callee.owner) => {
            Some(source).filter(|it| !it.ty.is_primitive() && !it.ty.is("java.util.Comparator"))
        }
        _ => None,
    };
    operand.map(|operand| operand.value)
}

fn is_collection(ty: &Type) -> bool {
    ty.name().is_some_and(|name| ["List", "Set", "Map", "Deque", "Vector"].iter().any(|it| name.ends_with(it)))
}

/// The number of elements of `List.of(a, b)` and the like.
pub(super) fn listed_size(call: &CallStep) -> Option<usize> {
    let is_listing = matches!(call.callee.name.as_str(), "of" | "asList" | "singleton" | "singletonList");
    let is_spread = matches!(&call.arguments[..], [only] if only.ty.name().is_none_or(|ty| ty.ends_with("[]")));
    (is_listing && call.receiver.is_none() && !is_spread).then_some(call.arguments.len())
}

/// For a test of emptiness, what it returns on an empty subject.
pub(super) fn result_when_empty(name: &str) -> Option<bool> {
    match name {
        "isEmpty" | "empty" | "isBlank" | "isNullOrEmpty" => Some(true),
        "isPresent" | "isNotEmpty" | "isNotBlank" | "hasText" | "hasLength" => Some(false),
        _ => None,
    }
}

/// Logging and printing, which never make or mend a misuse.
pub fn is_logging(callee: &Callee) -> bool {
    let class = callee.owner.simple_name().unwrap_or_default();
    let is_logger =
        class.ends_with("Logger") || class.ends_with("Log") || matches!(class, "Timber" | "Trace" | "PrintStream");
    let name = callee.name.as_str();
    let verbs =
        ["log", "error", "severe", "warning", "fine", "finer", "finest", "fatal", "print", "println", "printf", "is"];
    (is_logger && (name.len() == 1 || starts_with_word(name, &verbs)))
        || matches!(name, "printStackTrace" | "debug" | "trace" | "warn" | "info" | "isDebugEnabled")
}

/// A method that tells whether a resource still needs releasing.
pub fn asks_if_open(name: &str) -> bool {
    starts_with_word(name, &["isClosed", "isOpen", "isActive", "isHeld", "isLocked", "isShutdown", "isConnected"])
}

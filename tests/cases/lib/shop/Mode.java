package shop;

public enum Mode {
    FAST, SAFE, STRICT
}

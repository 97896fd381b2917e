package shop;

public enum State {
    NEW, READY, BROKEN
}

package paylane.pos;

public interface HandheldTerminal extends Terminal {
    void vibrate();
}

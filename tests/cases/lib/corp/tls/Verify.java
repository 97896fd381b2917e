package corp.tls;

public enum Verify {
    NONE, HOSTNAME, FULL
}

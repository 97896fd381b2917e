package shop;

public class Tokens {
    public static boolean isValid(String token) {
        return true;
    }

    public static String subject(String token) {
        return token;
    }
}

package shop;

public class Dialog extends Screen {
}

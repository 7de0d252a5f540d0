abstract class Record {
    Record() {}
}

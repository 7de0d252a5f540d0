class Parcel {
    int größe;
}
